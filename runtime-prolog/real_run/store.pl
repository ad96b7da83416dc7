% Part of run.pl: the program's dynamic predicates and global variables, which
% are its own, and the same at the start of each run.

:- dynamic held/6, global/2, first_held/5, first_global/2, changed/0, in_doubt/0.

% held(Id, Head, Module, Body, Site, Reference) is a clause as the program sees it.

run_directives :-
    forall(stored(Id, Site, Module, Head, Body), assertz(first_held(Id, Head, Module, Body, Site))),
    assertz(changed),
    restore_store,
    forall(directive(Body), run_directive(Body)).

% After one that could not be run, what the store holds is not known.
run_directive(Body) :-
    outcome(Body, 2_000_000, any_answer, Outcome),
    (   memberchk(Outcome, [found, exhausted, raised])
    ->  retractall(first_held(_, _, _, _, _)),
        retractall(first_global(_, _)),
        forall(held(Id, Head, Module, Rest, Site, _), assertz(first_held(Id, Head, Module, Rest, Site))),
        forall(global(Key, _), keep_global(Key))
    ;   assertz(in_doubt)
    ).

keep_global(Key) :-
    catch(( global_value(Key, Value), assertz(first_global(Key, Value)) ), error(_, _), true).

restore_store :-
    (   retract(changed)
    ->  forall(retract(held(_, _, _, _, _, Reference)), erase(Reference)),
        forall(retract(global(_, Name)), nb_delete(Name)),
        forall(first_held(Id, Head, Module, Body, Site), hold(last, Id, Head, Module, Body, Site)),
        forall(first_global(Key, Value), ( global_name(Key, Name), nb_setval(Name, Value) )),
        retractall(changed)
    ;   true
    ).

note_change :-
    (   changed
    ->  true
    ;   assertz(changed)
    ).

%!  known_store(+Site)
%   Earlier goals may have stored more than the directives have, so a run that reads the store
%   cannot show that a goal never flounders.
known_store(Site) :-
    (   in_doubt
    ->  stop(Site, directive)
    ;   doubt(store)
    ).

hold(Place, Id, Head, Module, Body, Site) :-
    resolved(Body, Module, Site, Resolved),
    add_code(Place, Id, Site, Head, Resolved, Reference),
    (   Place == first
    ->  asserta(held(Id, Head, Module, Body, Site, Reference))
    ;   assertz(held(Id, Head, Module, Body, Site, Reference))
    ).

store_code(assert(Clause), Module, Site, add_clause(last, Clause, Module, Site)).
store_code(assertz(Clause), Module, Site, add_clause(last, Clause, Module, Site)).
store_code(asserta(Clause), Module, Site, add_clause(first, Clause, Module, Site)).
store_code(retract(Clause), Module, Site, remove_clause(Clause, Module, Site)).
store_code(retractall(Head), Module, Site, remove_all(Head, Module, Site)).
store_code(clause(Head, Body), Module, Site, held_clause((Head :- Body), Module, Site, _)).
store_code(nb_setval(Key, Value), _, _, ( global_name(Key, Name), nb_setval(Name, Value) )).
store_code(b_setval(Key, Value), _, _, ( global_name(Key, Name), b_setval(Name, Value) )).
store_code(nb_getval(Key, Value), _, Site, ( known_store(Site), global_value(Key, Value) )).
store_code(b_getval(Key, Value), _, Site, ( known_store(Site), global_value(Key, Value) )).
store_code(nb_current(Key, Value), _, Site, ( known_store(Site), current_global(Key, Value, Site) )).

clause_parts(Clause, Outer, Site, Id, Head, Module, Body) :-
    without_module(Clause, Outer, Module, Plain),
    must_be(callable, Plain),
    (   Plain = (Full :- Body)
    ->  true
    ;   Full = Plain,
        Body = true
    ),
    without_module(Full, Module, Home, Head),
    must_be(callable, Head),
    functor(Head, Name, Arity, _),
    (   visible(Name, Arity, Home, Id),
        predicate(Id, _, _, dynamic, _)
    ->  true
    ;   stop(Site, effect)
    ).

add_clause(Place, Clause, Outer, Site) :-
    copy_term_nat(Clause, Copy),
    clause_parts(Copy, Outer, Site, Id, Head, Module, Body),
    note_change,
    hold(Place, Id, Head, Module, Body, Site).

held_clause(Clause, Outer, Site, Reference) :-
    clause_parts(Clause, Outer, Site, Id, Head, _, Body),
    known_store(Site),
    held(Id, Head, _, Body, _, Reference).

remove_clause(Clause, Module, Site) :-
    held_clause(Clause, Module, Site, Reference),
    forget(Reference).

remove_all(Head, Module, Site) :-
    copy_term_nat(Head, Copy),
    clause_parts(Copy, Module, Site, Id, Plain, _, _),
    forall(held(Id, Plain, _, _, _, Reference), forget(Reference)).

forget(Reference) :-
    note_change,
    (   retract(held(_, _, _, _, _, Reference))
    ->  erase(Reference)
    ;   true
    ).

global_name(Key, Name) :-
    must_be(atom, Key),
    note_change,
    (   global(Key, Name)
    ->  true
    ;   atom_concat('program ', Key, Name),
        assertz(global(Key, Name))
    ).

global_value(Key, Value) :-
    must_be(atom, Key),
    (   global(Key, Name),
        nb_current(Name, Current)
    ->  Value = Current
    ;   existence_error(variable, Key)
    ).

% The system has global variables of its own, whose names start with `$`.
current_global(Key, Value, Site) :-
    (   atom(Key),
        \+ sub_atom(Key, 0, _, _, $)
    ->  global(Key, Name),
        nb_current(Name, Value)
    ;   stop(Site, effect)
    ).
