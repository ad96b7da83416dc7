% The real run: R on SWI-Prolog's own control and coroutining, without effects.
%
% Each clause of R becomes a clause of this module, in which every goal has been
% looked up in a table. So has each goal that is built later. No other code can
% run. passes/export/write_run.h describes the facts of run_program.pl.
%
% serve/0 reads requests from standard input, and answers each with one line
% reply(Term). The requests are the clauses of request/2, here and in the
% included files.

:- module(real_run, []).
:- set_module(base(system)).

:- use_module(library(apply)).
:- use_module(library(dif)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module(library(when)).

:- dynamic setting/1, predicate/5, rule/4, stored/5, delay/5, visible/4, builtin/3, directive/1,
           in_data/1, site/3, shape/2, arguments/2, type/2.
:- discontiguous request/2.

:- include(compile).
:- include(late_goals).
:- include(store).
:- include(waiting).
:- include(witness).
:- include(wander).
:- include(tree).

serve :-
    prompt(_, ''),
    set_prolog_flag(stack_limit, 600_000_000),
    set_stream(user_output, encoding(utf8)),
    set_prolog_flag(debug_on_error, false),
    load_facts('run_program.pl'),
    compile_program,
    % The limit on steps must never strike while a library is being loaded.
    forall(may_be_called(Goal), ignore(predicate_property(Goal, defined))),
    set_prolog_flag(autoload, false),
    run_directives,
    repeat,
    read_term(user_input, Request, []),
    (   Request == end_of_file
    ->  !
    ;   (   catch(request(Request, Reply), error(resource_error(_), _), Reply = limit)
        ->  true
        ;   Reply = none
        ),
        write_term(reply(Reply), [quoted(true), ignore_ops(true), fullstop(true), nl(true)]),
        flush_output,
        fail
    ).

may_be_called(Goal) :-
    in_data(Name),
    builtin(Name, Arity, _),
    functor(Goal, Name, Arity).

load_facts(File) :-
    setup_call_cleanup(open(File, read, In), assert_all(In), close(In)).

assert_all(In) :-
    repeat,
    read_term(In, Fact, []),
    (   Fact == end_of_file
    ->  !
    ;   assertz(Fact),
        fail
    ).

%!  outcome(+Body, +Steps, :Wanted, -Outcome)
%   Runs Body until call(Wanted, Residue) accepts an answer, whose bindings stay.
%   Outcome is found, exhausted, limit, raised or stopped(Site, Reason).
outcome(Body, Steps, Wanted, Outcome) :-
    compiled(Body, top, Code),
    restore_store,
    b_setval(difs, []),
    b_setval(pending, []),
    b_setval(log, []),
    nb_setval(serial, 0),
    nb_setval(doubt, none),
    catch(call_with_inference_limit(first_wanted(Code, Wanted, Found), Steps, Result), Ball, true),
    (   nonvar(Ball)
    ->  ball_outcome(Ball, Outcome)
    ;   Result == inference_limit_exceeded
    ->  Outcome = limit
    ;   Outcome = Found
    ).

first_wanted(Code, Wanted, found) :-
    call_residue_vars(Code, Residue),
    call(Wanted, Residue),
    !.
first_wanted(_, _, exhausted).

ball_outcome('$stop'(Site, Reason), stopped(Site, Reason)) :-
    !.
ball_outcome(Ball, limit) :-
    is_limit(Ball),
    !.
ball_outcome(_, raised).

is_limit(inference_limit_exceeded).
is_limit(error(Formal, _)) :-
    subsumes_term(resource_error(_), Formal).

%!  stop(+Site, +Reason)
%   Ends the run as undecided. The program cannot catch this.
stop(Site, Reason) :-
    throw('$stop'(Site, Reason)).

%!  doubt(+Reason)
%   Another system might have gone another way in this run.
doubt(Reason) :-
    nb_setval(doubt, Reason).

% The first floundered answer, as fair/answer.pl would give it.
request(flounder(Body, Values, Steps), Reply) :-
    outcome(Body, Steps, stuck_calls(Values, Copy, Stuck), Outcome),
    (   Outcome == found
    ->  described_answer(Copy, Stuck, Reply)
    ;   Reply = Outcome
    ).

% Whether one of the Variants of a possible answer flounders.
request(try(Variants, Steps), Reply) :-
    findall(Verdict, ( member(Variant, Variants), trial(Variant, Steps, Verdict) ), Verdicts),
    member(Reply, [confirmed, undecided, not_reproduced]),
    memberchk(Reply, Verdicts).

% Variables that may be anything stay unbound, or get the same sample.
trial(instance(Body, Open, Conditions), Steps, Verdict) :-
    term_variables(Conditions, Variables),
    (   Conditions \== [],
        Verdict = undecided
    ;   once(( limit(200, maplist(sample_for(Conditions), Variables)), maplist(is_met, Conditions) )),
        ( true ; Open \== [], member(Sample, [a, 0, [], f(a)]), maplist(take_if_free(Sample), Open) ),
        outcome(Body, Steps, stuck_calls([], _, _), Outcome),
        trial_verdict(Outcome, Verdict)
    ).
% The goal as it was given may reach the answer, where its instance takes another way.
trial(general(Body, Values, Instance), Steps, confirmed) :-
    outcome(Body, Steps, flounders_as(Values, Instance), found).

flounders_as(Values, Instance, Residue) :-
    stuck_calls(Values, Copy, _, Residue),
    \+ Copy \= Instance.

trial_verdict(found, confirmed) :-
    !.
trial_verdict(exhausted, not_reproduced) :-
    nb_getval(doubt, none),
    !.
trial_verdict(_, undecided).

take_if_free(Sample, Variable) :-
    ignore(Variable = Sample).

sample_for(Conditions, Value) :-
    (   member(Value, [0, 1, a, []])
    ;   sub_term(Number, Conditions),
        integer(Number),
        member(Offset, [0, 1, -1]),
        Value is Number+Offset
    ).

is_met(Condition) :-
    resolved(Condition, user, 0, Body),
    outcome(Body, 1000, any_answer, found).

any_answer(_).
