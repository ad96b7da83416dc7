% The Prolog side of oracle.h. Reads job(Mode, File, Inferences, GoalTexts) terms
% from standard input, and prints a line for each job, message, goal and answer.
:- module(oracle, [when_matched/3, (~=)/2, op(700, xfx, ~=)]).

:- use_module(library(apply)).
:- use_module(library(dif)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module(library(when)).
:- use_module(interpreter).

:- dynamic loading/1.

run_jobs :-
    prompt(_, ''),
    % With this on, clause/2 of SWI-Prolog 9.0 garbles `p(X, f(Y)) :- X = Y, X = a`.
    set_prolog_flag(optimise_unify, false),
    open_null_stream(Null),
    set_output(Null),
    repeat,
    read_term(user_input, Job, []),
    (   Job == end_of_file
    ->  !
    ;   run_job(Job),
        fail
    ).

report(Format, Args) :-
    format(user_output, Format, Args),
    nl(user_output).

run_job(job(Mode, File, Inferences, Texts)) :-
    report("job", []),
    gensym(job, Fresh),
    setup_call_cleanup(assertz(loading(Mode)),
                       load_files(Fresh:File, []),
                       retractall(loading(_))),
    (   source_file_property(File, module(Module))
    ->  true
    ;   Module = Fresh
    ),
    forall(member(Text, Texts), run_goal(Mode, Module, Inferences, Text)).

% Random programs are careless in style; the output of the transformation may not be.
user:message_hook(Message, Kind, _) :-
    loading(Mode),
    memberchk(Kind, [error, warning]),
    (   Mode-Kind == coroutining-warning
    ->  true
    ;   report("message ~q", [Message])
    ).

run_goal(Mode, Module, Inferences, Text) :-
    report("goal", []),
    term_to_atom(Goal, Text),
    occurs_check(Mode, Check),
    catch(call_with_inference_limit(
              setup_call_cleanup(set_prolog_flag(occurs_check, Check),
                                 report_answers(Mode, Module, Goal),
                                 set_prolog_flag(occurs_check, false)),
              Inferences, Result),
          Error,
          Result = raised(Error)),
    (   ( Result = raised(_) ; Result == inference_limit_exceeded )
    ->  report("cut_short ~W", [Result, [quoted(true), max_depth(6)]])
    ;   true
    ).

% The theory is about finite terms. A run of P that would make a cyclic one is
% given up; F(P) also tries calls that P leaves waiting, and there it is a failure.
occurs_check(coroutining, error).
occurs_check(interpreted, true).
occurs_check(plain, true).

report_answers(coroutining, Module, Goal) :-
    forall(call_nth(call_residue_vars(Module:Goal, Residue), Number),
           (   Number > 150
           ->  throw(too_many_answers)
           ;   still_waiting(Residue)
           ->  report_answer(floundered, Goal)
           ;   report_answer(answer, Goal)
           )).
report_answers(interpreted, Module, Goal) :-
    forall(once(prove(Module, Goal)), report_answer(answer, Goal)).
report_answers(plain, Module, Goal) :-
    forall(once(Module:Goal), report_answer(answer, Goal)).

% A variable keeps its attribute after another has woken the goal, so ask for the goals.
still_waiting(Residue) :-
    copy_term(Residue, _, [_|_]).

report_answer(Kind, Goal) :-
    copy_term_nat(Goal, Instance),
    numbervars(Instance, 0, _, [functor_name('VAR')]),
    report("~w ~q", [Kind, Instance]).

%!  when_matched(+Call, +Cases, :Goal)
%   Runs Goal once Call unifies with no Head among the Head-Condition Cases, or
%   is an instance of one whose Condition holds.
:- meta_predicate when_matched(+, +, 0).
when_matched(Call, Cases, Goal) :-
    copy_term_nat(Call, Bare),
    (   may_run(Bare, Cases)
    ->  call(Goal)
    ;   term_variables(Call, Variables),
        any_change(Variables, Change),
        when(Change, when_matched(Call, Cases, Goal))
    ).

may_run(Call, Cases) :-
    \+ memberchk(Call-_, Cases).
may_run(Call, Cases) :-
    \+ \+ ( member(Head-Condition, Cases),
            subsumes_term(Head, Call),
            Head = Call,
            call(Condition)
          ).

any_change([Last], nonvar(Last)) :-
    !.
any_change([First|Others], (nonvar(First) ; Change)) :-
    any_change(Others, Later),
    foldl(or_aliased(First), Others, Later, Change).

or_aliased(X, Y, Change, (?=(X, Y) ; Change)).

X ~= Y :-
    dif(X, Y).
