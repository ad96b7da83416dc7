% Part of run.pl: from the goals of R to code.
%
% Predicate N of R becomes '$N', with one more argument, the context of the
% call: at(Site, Predicate, Serial, Caller), or `top`. A context is ground, so
% that copying a waiting call copies no other.

compile_program :-
    forall(predicate(Id, _, Name/Arity, Kind, _), compile_predicate(Id, Name/Arity, Kind)).

compile_predicate(Id, Name/Arity, Kind) :-
    functor(Head, Name, Arity),
    code_head(Id, outer, Head, Context, Outer),
    clauses_head(Id, Head, Context, Inner),
    forall(delay(Id, Site, Pattern, Test, Wait), compile_delay(Id, Site, Pattern, Test, Wait)),
    (   Outer == Inner
    ->  true
    ;   assertz((Outer :- Inner))
    ),
    functor(Inner, InnerName, InnerArity),
    dynamic(InnerName/InnerArity),
    (   is_opaque(Kind, Name/Arity)
    ->  assertz((Inner :- Context = at(Site, _, _, _), stop(Site, unknown_code)))
    ;   Kind == library,
        native_library(Name/Arity)
    ->  assertz((Inner :- Head))
    ;   Kind == library,
        library_code(Head, Context, Code)
    ->  assertz((Inner :- Code))
    ;   forall(rule(Id, Site, RuleHead, Body), add_code(last, Id, Site, RuleHead, Body, _))
    ).

is_opaque(opaque, _).
is_opaque(library, Name/Arity) :-
    memberchk(Name/Arity,
              [ lazy_list/2, lazy_list/3, lazy_findall/3, lazy_findall/4, stream_to_lazy_list/2,
                foreach/2, call_cleanup/3, setup_call_catcher_cleanup/4, max_member/3, min_member/3
              ]).

% Our stand-ins for these have the same answers, but not the same order or number.
native_library(Predicate) :-
    memberchk(Predicate,
              [ append/2, append/3, member/2, memberchk/2, select/3, selectchk/3, reverse/2, last/2,
                nextto/3, permutation/2, nth0/3, nth1/3, nth0/4, nth1/4, max_list/2, min_list/2,
                numlist/3, delete/3, subtract/3, intersection/3, union/3, subset/2
              ]).

library_code(predsort(Compare, List, Sorted), Context,
             predsort(late_closure(Compare, Context), List, Sorted)).
library_code(apply(Goal, Arguments), Context, late_call(Goal, Arguments, Context)).
library_code(call_cleanup(Goal, Cleanup), Context,
             call_cleanup(late_call(Goal, [], Context), late_call(Cleanup, [], Context))).

code_head(Id, Part, Head, Context, Code) :-
    (   Part == outer
    ->  atom_concat($, Id, Name)
    ;   atomic_list_concat([$, Id, Part], Name)
    ),
    arguments_of(Head, Arguments),
    append(Arguments, [Context], All),
    Code =.. [Name|All].

arguments_of(Goal, Arguments) :-
    (   compound(Goal)
    ->  compound_name_arguments(Goal, _, Arguments)
    ;   Arguments = []
    ).

% Behind the delay declarations, if there are any.
clauses_head(Id, Head, Context, Code) :-
    (   delay(Id, _, _, _, _)
    ->  code_head(Id, now, Head, Context, Code)
    ;   code_head(Id, outer, Head, Context, Code)
    ).

compile_delay(Id, Site, Head, Test, Wait) :-
    code_head(Id, outer, Head, Context, Code),
    resolved(Test, user, Site, Body),
    compiled(Body, Context, Guard),
    assertz((Code :- Guard, !, suspend(Wait, waiting(Context, declared, Head), Code))).

add_code(Place, Id, Site, Head, Body, Reference) :-
    clauses_head(Id, Head, Context, Code),
    (   Body = commit(Guard, Rest)
    ->  compiled(Guard, Context, GuardCode),
        logged_clause(Site, Rest, Context, RestCode),
        % What SWI-Prolog makes of `Code, GuardCode => RestCode`, which assertz/1 does not take.
        Clause = ?=>(Code, (GuardCode, !, RestCode))
    ;   logged_clause(Site, Body, Context, BodyCode),
        Clause = (Code :- BodyCode)
    ),
    (   Place == first
    ->  asserta(Clause, Reference)
    ;   assertz(Clause, Reference)
    ).

logged_clause(Site, Body, Context, Code) :-
    compiled(Body, Context, Plain),
    (   setting(traces)
    ->  Code = (log_clause(Context, Site), Plain)
    ;   Code = Plain
    ).

%!  compiled(+Body, ?Context, -Code)
compiled(true, _, true).
compiled(fail, _, fail).
compiled(!, _, !).
compiled(X = Y, _, unify(X, Y)).
compiled((A, B), Context, (CodeA, CodeB)) :-
    compiled(A, Context, CodeA),
    compiled(B, Context, CodeB).
compiled((A ; B), Context, (CodeA ; CodeB)) :-
    compiled(A, Context, CodeA),
    compiled(B, Context, CodeB).
compiled((A -> B), Context, (CodeA -> CodeB)) :-
    compiled(A, Context, CodeA),
    compiled(B, Context, CodeB).
compiled((A *-> B), Context, (CodeA *-> CodeB)) :-
    compiled(A, Context, CodeA),
    compiled(B, Context, CodeB).
compiled(native(Code), _, Code).
compiled(stop(Site, Reason), _, stop(Site, Reason)).
compiled(late(Site, Module, Goal), Context, late_goal(Goal, Module, Site, Context)).
compiled(dif(Site, X, Y), Context, logged_dif(X, Y, Context, Site)).
compiled(wait(Site, Written, Wait, Body), Context, suspend(Wait, waiting(Context, Site, Written), Code)) :-
    compiled(Body, Context, Code).
compiled(call(Site, Id, Module, Goal), Context, Code) :-
    predicate(Id, _, _, Kind, MetaArguments),
    (   Kind == (dynamic)
    ->  Code = (known_store(Site), Checked)
    ;   Code = Checked
    ),
    arguments_of(Goal, Arguments),
    qualifying(MetaArguments, Module, Arguments, Passed, Checked, Rest),
    Head =.. [head|Passed],
    code_head(Id, outer, Head, Inner, Plain),
    (   Kind == det
    ->  Call = deterministic(Plain, Site)
    ;   Call = Plain
    ),
    (   setting(traces)
    ->  Rest = (log_call(Site, Id, Goal, Context, Inner), Call)
    ;   Inner = at(Site, Id, 0, Context),
        Rest = Call
    ).
compiled(builtin(Site, Module, Goal), _, Code) :-
    functor(Goal, Name, Arity, _),
    (   store_code(Goal, Module, Site, Code)
    ->  true
    ;   builtin(Name, Arity, Class),
        builtin_code(Class, Goal, Site, Plain)
    ->  with_doubt(Name, Plain, Code)
    ;   Code = stop(Site, effect)
    ).
compiled(meta(Site, Goal), Context, Code) :-
    Goal =.. [Name|Arguments],
    length(Arguments, Arity),
    (   builtin(Name, Arity, meta(Marks))
    ->  maplist(meta_argument(Name, Context), Marks, Arguments, Codes),
        Plain =.. [Name|Codes],
        ignore(predicate_property(Plain, defined)),
        guarded(Plain, Code)
    ;   Code = stop(Site, effect)
    ).

% SWI-Prolog 9.0 may move `X = Y` into the head, which changes when goals wake.
unify(X, X).

% Where det/1 would raise an error, the cause may be our own choice points.
deterministic(Call, Site) :-
    (   call_cleanup(Call, Exited = true),
        (   Exited == true
        ->  true
        ;   stop(Site, unknown_code)
        )
    ->  true
    ;   stop(Site, unknown_code)
    ).

qualifying([], _, Passed, Passed, Code, Code).
qualifying([Index|Indices], Module, Arguments, Passed, (qualified(Given, Module, Full), Code), Rest) :-
    nth0(Index, Arguments, Given, Others),
    nth0(Index, Changed, Full, Others),
    qualifying(Indices, Module, Changed, Passed, Code, Rest).

qualified(Given, Module, Full) :-
    without_module(Given, Module, Inner, Plain),
    Full = Inner:Plain.

without_module(Term, Outer, Module, Plain) :-
    (   nonvar(Term),
        Term = Inner:Rest,
        atom(Inner)
    ->  without_module(Rest, Inner, Module, Plain)
    ;   Module = Outer,
        Plain = Term
    ).

meta_argument(_, _, data, Term, Term).
meta_argument(Name, Context, goal, Body, Code) :-
    (   memberchk(Name, [bagof, setof, aggregate])
    ->  quantified(Body, Context, Code)
    ;   compiled(Body, Context, Code)
    ).

% The variables that only the code has must not count as free.
quantified(meta(_, Variables^Body), Context, Variables^Code) :-
    !,
    quantified(Body, Context, Code).
quantified(late(Site, Module, call(Goal)), Context, Code) :-
    var(Goal),
    !,
    % Its `^` would come too late for bagof/3 to see.
    Code = ( subsumes_term(_^_, Goal) -> stop(Site, unknown_code) ; late_goal(Goal, Module, Site, Context) ).
quantified(Body, Context, Own^Code) :-
    compiled(Body, Context, Code),
    term_variables(Body, Given),
    term_variables(Given-Code, All),
    append(Given, Own, All).

guarded(catch(Goal, Catcher, Recovery), catch(Goal, Ball, recover(Ball, Catcher, Recovery))) :-
    !.
guarded(_^Goal, Goal) :-
    !.
guarded(Goal, Goal).

recover(Ball, Catcher, Recovery) :-
    (   Ball \= '$stop'(_, _),
        \+ is_limit(Ball),
        Ball = Catcher
    ->  call(Recovery)
    ;   throw(Ball)
    ).

builtin_code(pure, Goal, _, Goal) :-
    predicate_property(Goal, defined).
builtin_code(evaluates, Goal, Site, (( cyclic_term(Goal) -> true ; repeatable(Goal, Site) ), Goal)).
builtin_code(writes, Goal, Site, dropped(Goal, Site)).
builtin_code(formats, format(Sink, Format, Arguments), Site, formatted(Sink, Format, Arguments, Site)).

% Other systems agree on these.
with_doubt(Name, Plain, Code) :-
    (   ( setting(swi) ; memberchk(Name, [var, nonvar, ground, ==, \==, \=, integer, <, >, =<, >=]) )
    ->  Code = Plain
    ;   Code = (doubt(dialect), Plain)
    ).

repeatable(Term, Site) :-
    (   callable(Term)
    ->  functor(Term, Name, Arity, _),
        (   builtin(Name, Arity, varies)
        ->  stop(Site, effect)
        ;   forall(( compound(Term), arg(_, Term, Part) ), repeatable(Part, Site))
        )
    ;   true
    ).

% Only what could raise an error, or call a goal, is looked at.
dropped(format(Format), Site) :-
    !,
    formatted(user_output, Format, [], Site).
dropped(format(Format, Arguments), Site) :-
    !,
    formatted(user_output, Format, Arguments, Site).
dropped(Goal, Site) :-
    functor(Goal, Name, Arity),
    (   ( Arity > 1, \+ memberchk(Name/Arity, [write_term/2, print_message/2, ansi_format/3, debug/3])
        ; memberchk(Name/Arity, [nl/1, flush_output/1])
        )
    ->  arg(1, Goal, Stream),
        standard_stream(Stream, Site)
    ;   memberchk(Name, [tab, put, put_char])
    ->  with_output_to(string(_), Goal)
    ;   true
    ).

standard_stream(Stream, Site) :-
    (   ( Stream == user_output ; Stream == user_error )
    ->  true
    ;   stop(Site, effect)
    ).

formatted(Sink, Format, Arguments, Site) :-
    text_to_string(Format, Text),
    % These may call a goal, or a hook, with or without a number before them.
    (   sub_string(Text, Tilde, 1, _, "~"),
        sub_string(Text, Tilde, _, 0, Rest),
        string_chars(Rest, [_|Chars]),
        directive_letter(Chars, Letter),
        memberchk(Letter, [@, 'W'])
    ->  stop(Site, effect)
    ;   compound(Sink),
        compound_name_arity(Sink, Name, _),
        memberchk(Name, [atom, string, codes, chars])
    ->  format(Sink, Text, Arguments)
    ;   standard_stream(Sink, Site),
        format(string(_), Text, Arguments)
    ).

directive_letter([Char|Chars], Letter) :-
    (   Char == '`',
        Chars = [_|Rest]
    ->  directive_letter(Rest, Letter)
    ;   ( char_type(Char, digit) ; Char == * ; Char == (:) )
    ->  directive_letter(Chars, Letter)
    ;   Letter = Char
    ).
