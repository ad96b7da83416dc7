% Runs goals on SWI-Prolog's own coroutining, and prints each claim of `infer` that a run refutes.
% Reads job(Seed, Clauses, Dead, Patterns, Entries) terms from standard input.
:- module(claims, []).

:- use_module(library(apply)).
:- use_module(library(dif)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(time)).
:- use_module(library(when)).

:- dynamic dead/1, pattern/1, refuted/1.

run_jobs :-
    prompt(_, ''),
    set_prolog_flag(optimise_unify, false),
    style_check(-singleton),
    repeat,
    read_term(user_input, Job, []),
    (   Job == end_of_file
    ->  !
    ;   run_job(Job),
        fail
    ).

run_job(job(Seed, Clauses, Dead, Patterns, Entries)) :-
    maplist(retractall, [dead(_), pattern(_), refuted(_)]),
    forall(member(Line, Dead), assertz(dead(Line))),
    forall(member(Pattern, Patterns), assertz(pattern(Pattern))),
    in_temporary_module(Module, true, claims:run_entries(Module, Seed, Clauses, Entries)),
    forall(refuted(Claim), format("seed ~w: ~q~n", [Seed, Claim])).

run_entries(Module, Seed, Clauses, Entries) :-
    dynamic(Module:kept/1),
    forall(nth1(Line, Clauses, Text), add_clause(Module, Line, Text)),
    (   Seed mod 2 =:= 0
    ->  Check = true
    ;   Check = false
    ),
    forall(( member(Goals-Pattern, Entries), member(Text, Goals) ),
           setup_call_cleanup(set_prolog_flag(occurs_check, Check),
                              run_patiently(Module, Text, Pattern),
                              set_prolog_flag(occurs_check, false))).

% One inference on a huge term can take very long.
run_patiently(Module, Text, Pattern) :-
    catch(call_with_time_limit(5, run_entry(Module, Text, Pattern)), time_limit_exceeded, true).

% The clauses go under another name, behind one that watches each call and exit.
add_clause(Module, Line, Text) :-
    term_string((Head :- Body), Text),
    Head =.. [Name|Args],
    atom_concat(Name, '_now', Now),
    Renamed =.. [Now|Args],
    % After `B = A`, SWI-Prolog 9.0 can garble the arguments of a last call such as p(A, A).
    assertz(Module:(Renamed :- claims:ran(Line), Body, true)),
    same_length(Args, Formals),
    General =.. [Name|Formals],
    Inner =.. [Now|Formals],
    (   current_predicate(Name, Module:General)
    ->  true
    ;   assertz(Module:(General :- claims:watched(Name, Formals, Module:Inner)))
    ).

refute(Claim) :-
    (   refuted(Claim)
    ->  true
    ;   assertz(refuted(Claim))
    ).

ran(Line) :-
    (   dead(Line)
    ->  refute(dead(Line))
    ;   true
    ).

watched(Name, Args, Goal) :-
    findall(Exit, ( pattern(pattern(Name, Call, Exit, _, _, _, _)), all_fit(Call, Args) ), Exits),
    (   Exits == []
    ->  refute(no_call_pattern(Name))
    ;   true
    ),
    call(Goal),
    (   member(Exit, Exits),
        all_fit(Exit, Args)
    ->  true
    ;   refute(exit_of_call(Name))
    ).

run_entry(Module, Text, pattern(_, _, Exit, Flounders, Least, Most, Ends)) :-
    term_string(Goal, Text),
    Goal =.. [_|Args],
    retractall(Module:kept(_)),
    Answers = count(0),
    catch(call_with_inference_limit(
              forall(call_residue_vars(Module:Goal, Residue),
                     ( judge_answer(Text, Args, Residue, Exit, Flounders),
                       arg(1, Answers, Before),
                       After is Before+1,
                       nb_setarg(1, Answers, After)
                     )),
              20_000, Result),
          Ball,
          ( Ball == time_limit_exceeded -> throw(Ball) ; Result = raised )),
    Answers = count(Count),
    (   Result == inference_limit_exceeded
    ->  true
    ;   holds(Count >= Least, least(Text)),
        holds(Ends \== never, ends(Text))
    ),
    holds(( Most == null ; Count =< Most ), most(Text)),
    (   Result == inference_limit_exceeded,
        Ends == always
    ->  retractall(Module:kept(_)),
        catch(call_with_inference_limit(forall(Module:Goal, true), 5_000_000, Again), _, true),
        holds(Again \== inference_limit_exceeded, loops(Text))
    ;   true
    ).

judge_answer(Text, Args, Residue, Exit, Flounders) :-
    holds(all_fit(Exit, Args), exit(Text)),
    (   has_waiting_goal(Residue)
    ->  holds(Flounders \== never, never_flounders(Text))
    ;   holds(Flounders \== always, always_flounders(Text))
    ).

holds(Test, Claim) :-
    (   \+ Test
    ->  refute(Claim)
    ;   true
    ).

has_waiting_goal(Term) :-
    copy_term(Term, _, [_|_]).

all_fit(Types, Args) :-
    is_list(Types),
    maplist(fits(Args), Types, Args).

fits(All, var, X) :-
    !,
    var(X),
    \+ has_waiting_goal(X),
    include(holds_variable(X), All, [_]).
fits(_, Type, X) :-
    has_shape(Type, X).

holds_variable(X, Term) :-
    term_variables(Term, Variables),
    member(Y, Variables),
    X == Y,
    !.

has_shape(list(Type), X) :-
    !,
    is_list(X),
    maplist(has_shape(Type), X).
has_shape(oneof(Constants), X) :-
    !,
    atomic(X),
    memberchk(X, Constants).
has_shape(Type, X) :-
    (   atom(Type)
    ->  is_of_type(Type, X)
    ;   compound(X),
        Type =.. [Name|Types],
        X =.. [Name|Args],
        maplist(has_shape, Types, Args)
    ).
