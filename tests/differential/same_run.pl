% Prints each goal whose real run differs from SWI-Prolog's own: in its answers, their order, or
% the conditions that their calls wait for. Reads job(Seed, Folder, Goals) terms from standard
% input. Folder holds native.pl and run_program.pl, and each goal is Goal-Body.
:- module(same_run, []).

:- use_module('../../runtime-prolog/real_run/run').

% With nb_setval/2 instead, call_residue_vars/2 would report calls of branches that have failed.
:- dynamic answer/1.

run_job :-
    prompt(_, ''),
    read_term(user_input, job(Seed, Folder, Goals), []),
    working_directory(_, Folder),
    set_prolog_flag(optimise_unify, false),
    style_check(-singleton),
    style_check(-no_effect),
    load_files(native:native, []),
    real_run:load_facts('run_program.pl'),
    real_run:compile_program,
    real_run:run_directives,
    forall(member(Goal-Body, Goals), compare_runs(Seed, Goal, Body)).

compare_runs(Seed, Goal, Body) :-
    retractall(native:kept(_)),
    catch(call_with_inference_limit(forall(limit(30, call_residue_vars(native:Goal, Residue)), \+ noted(Goal, Residue)), 20_000, Result),
          _, Result = raised),
    findall(Answer, retract(answer(Answer)), Native),
    (   ( Result == inference_limit_exceeded ; length(Native, 30) )
    ->  true
    ;   compare_ours(Seed, Goal, Body, Result, Native)
    ).

compare_ours(Seed, Goal, Body, Result, Native) :-
    real_run:outcome(Body, 2_000_000, same_run:noted(Goal), Outcome),
    findall(Answer, retract(answer(Answer)), Ours),
    (   Native =@= Ours,
        ( Result == raised -> Outcome == raised ; Outcome == exhausted )
    ->  format("same~n")
    ;   format("seed ~w: ~q gives ~q, and ~q after ~q~n", [Seed, Goal, Native, Outcome, Ours])
    ).

% Keeps the answer, and fails.
noted(Goal, Residue) :-
    copy_term(Goal-Residue, Instance-_, Goals),
    foldl(conditions, Goals, Conditions, []),
    \+ \+ ( numbervars(Instance, 0, _),
            term_variables(Conditions, Hidden),
            maplist(=(hidden), Hidden),
            msort(Conditions, Sorted),
            ( acyclic_term(Instance-Sorted) -> assertz(answer(Instance-Sorted)) ; assertz(answer(cyclic)) )
          ),
    fail.

conditions(freeze(X, _), [nonvar(X)|Rest], Rest).
conditions(when(Condition, _), [Condition|Rest], Rest).
conditions(dif(_, _), [dif|Rest], Rest).
