% Prints each goal that runs differently in two programs. Reads job(Seed, Order, Before, After,
% Goals) terms from standard input, in which all are strings.
:- module(before_and_after, []).

:- use_module(library(dif)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module(library(when)).

% With nb_setval/2 instead, call_residue_vars/2 would report calls of branches that have failed.
:- dynamic answer/1.

run_jobs :-
    prompt(_, ''),
    set_prolog_flag(optimise_unify, false),
    repeat,
    read_term(user_input, Job, []),
    (   Job = job(Seed, Order, Before, After, Goals)
    ->  runs(Before, Order, Goals, Old),
        runs(After, Order, Goals, New),
        maplist(compare_runs(Seed), Goals, Old, New),
        fail
    ;   !
    ).

compare_runs(Seed, Goal, Old, New) :-
    (   ( Old == unfinished ; Old =@= New )
    ->  true
    ;   format("seed ~w: ~s gave ~q, and gives ~q~n", [Seed, Goal, Old, New])
    ).

runs(Text, Order, Goals, Runs) :-
    in_temporary_module(Module, true, before_and_after:runs_in(Module, Text, Order, Goals, Runs)).

runs_in(Module, Text, Order, Goals, Runs) :-
    dynamic(Module:kept/1),
    setup_call_cleanup(open_string(Text, In), add_clauses(In, Module), close(In)),
    maplist(run(Module, Order), Goals, Runs).

add_clauses(In, Module) :-
    read_term(In, Term, []),
    (   Term == end_of_file
    ->  true
    ;   (   Term = (:- _)
        ->  true
        ;   Term = (Head :- Body)
        ->  assertz(Module:(Head :- Body, true))
        ;   assertz(Module:Term)
        ),
        add_clauses(In, Module)
    ).

run(Module, Order, Text, Run) :-
    term_string(Goal, Text),
    retractall(Module:kept(_)),
    with_output_to(string(Output),
                   catch(call_with_inference_limit(forall(limit(30, call_residue_vars(Module:Goal, Residue)), note(Goal, Residue)), 20_000, Result),
                         _, Result = raised)),
    findall(Answer, retract(answer(Answer)), Answers),
    (   ( Result == inference_limit_exceeded ; Order == any, ( Result == raised ; length(Answers, 30) ) )
    ->  Run = unfinished
    ;   Order == any
    ->  msort(Answers, Sorted),
        Run = Sorted-Output
    ;   ( Result == raised -> End = raised ; End = done ),
        Run = Answers-Output-End
    ).

note(Goal, Residue) :-
    copy_term(Goal-Residue, Instance-_, Goals),
    (   Goals == []
    ->  State = done
    ;   State = waiting
    ),
    numbervars(Instance, 0, _),
    ( acyclic_term(Instance) -> assertz(answer(Instance-State)) ; assertz(answer(cyclic-State)) ).
