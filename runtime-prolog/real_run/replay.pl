% `explore --replay`: runs one answer on the original program, in SWI-Prolog.
%
% Beside this file stand replay_program.pl, and replay_task.pl with one term
%
%     task(Query, Goal, Open, Conditions, Dif)
%
% Goal is the answer's instance of Query, Open lists its variables that may be
% anything, and Dif is the value of --dif. The outcome is one line on standard
% output. The program itself reads from and writes to nowhere.

:- module(sft_replay, []).
:- set_module(base(system)).

:- dynamic folder/1, load_error/0.

:- prolog_load_context(directory, Folder),
   assertz(folder(Folder)).

replay :-
    stream_property(Out, alias(user_output)),
    set_stream(Out, encoding(utf8)),
    catch(outcome(Result, Detail), Error, error_outcome(Error, Result, Detail)),
    format(Out, '~nsft-replay ~w ~w~n', [Result, Detail]),
    flush_output(Out).

outcome(Result, Detail) :-
    folder(Folder),
    atom_concat(Folder, '/replay_task.pl', TaskFile),
    setup_call_cleanup(open(TaskFile, read, In), read(In, Task), close(In)),
    Task = task(Query, Goal, Open, Conditions, Dif),
    hide_standard_streams,
    atom_concat(Folder, '/replay_program.pl', Program),
    load_program(Program),
    term_variables(Conditions, Variables),
    variables_among(Open, Variables, Constrained),
    (   Constrained == []
    ->  plain_outcome(Query, Goal, Open, Dif, Result, Detail)
    ;   sample_outcome(Goal, Constrained, Conditions, Dif, Result, Detail)
    ).

hide_standard_streams :-
    open_string("", Nothing),
    open_null_stream(Nowhere),
    set_stream(Nothing, alias(user_input)),
    set_stream(Nowhere, alias(user_output)),
    set_stream(Nowhere, alias(user_error)),
    set_input(Nothing),
    set_output(Nowhere).

load_program(File) :-
    setup_call_cleanup(
        asserta((user:message_hook(_, error, _) :- assertz(sft_replay:load_error), fail), Hook),
        load_files(user:File, [encoding(utf8)]),
        erase(Hook)).

variables_among([], _, []).
variables_among([Variable|Variables], Others, Shared) :-
    (   \+ \+ ( Variable = bound, \+ maplist(var, Others) )
    ->  Shared = [Variable|Rest]
    ;   Shared = Rest
    ),
    variables_among(Variables, Others, Rest).

%   With negation and var tests it matters what is bound at the start, so a goal
%   that is more general and one that is more specific are tried too.
plain_outcome(Query, Goal, Open, Dif, Result, Detail) :-
    catch(( flounders(Goal, Dif) -> Run = floundered ; Run = clean ), Error, Run = raised(Error)),
    (   Run == floundered
    ->  Result = confirmed,
        Detail = 'it flounders in SWI-Prolog'
    ;   Query \=@= Goal,
        catch(flounders_with_answer(Query, Goal, Dif), _, fail)
    ->  Result = confirmed,
        Detail = 'the goal as given flounders in SWI-Prolog, with this answer'
    ;   Open \== [],
        foldl(new_atom, Open, 1, _),
        catch(flounders(Goal, Dif), _, fail)
    ->  Result = confirmed,
        Detail = 'it flounders in SWI-Prolog, with atoms for what may be anything'
    ;   Run = raised(Raised)
    ->  error_outcome(Raised, Result, Detail)
    ;   load_error
    ->  Result = undecided,
        Detail = 'the program does not load in SWI-Prolog without errors'
    ;   Result = not_reproduced,
        Detail = 'no answer in SWI-Prolog leaves a call waiting'
    ).

%   Query may have other answers without end.
flounders_with_answer(Query, Goal, Dif) :-
    call_with_inference_limit(
        \+ \+ ( floundered_answer(Query, Dif),
                copy_term_nat(Query, Goal)
              ),
        2000000, Result),
    Result \== inference_limit_exceeded.

new_atom(Atom, N, Next) :-
    atom_concat(anything, N, Atom),
    Next is N + 1.

%   One sample that does not flounder says nothing of the others.
sample_outcome(Goal, Constrained, Conditions, Dif, Result, Detail) :-
    (   maplist(sample_value(Conditions), Constrained),
        maplist(may_hold, Conditions)
    ->  (   flounders(Goal, Dif)
        ->  Result = confirmed,
            Verb = flounders
        ;   Result = undecided,
            Verb = 'does not flounder'
        ),
        format(atom(Detail), 'it ~w in SWI-Prolog with ~q for the variables in its conditions',
               [Verb, Constrained])
    ;   Result = undecided,
        Detail = 'no simple values meet its conditions'
    ).

sample_value(Conditions, Value) :-
    (   member(Value, [0, 1, 2, 3, -1, a, [], f(a)])
    ;   findall(Number, ( sub_term(Number, Conditions), number(Number) ), Numbers),
        member(Number, Numbers),
        member(Offset, [0, 1, -1]),
        Value is Number + Offset
    ),
    \+ \+ maplist(may_hold, Conditions).

may_hold(Condition) :-
    (   term_variables(Condition, [_|_]),
        functor(Condition, _, 1)
    ->  true
    ;   catch(Condition, error(Error, _), Error == instantiation_error)
    ).

flounders(Goal, Dif) :-
    \+ \+ floundered_answer(Goal, Dif).

%   Also sees the calls that wait on variables which Goal does not show.
floundered_answer(Goal, Dif) :-
    call_residue_vars(user:Goal, Variables),
    copy_term(Variables, _, Residue),
    member(Qualified, Residue),
    strip_module(Qualified, _, Waiting),
    is_delay(Waiting, Dif).

is_delay(freeze(_, _), _).
is_delay(when(_, _), _).
is_delay(dif(_, _), delay).

error_outcome(Error, undecided, Detail) :-
    (   Error = error(Formal, _)
    ->  Shown = Formal
    ;   Shown = Error
    ),
    copy_term_nat(Shown, Copy),
    term_variables(Copy, Variables),
    maplist(=('$VAR'('_')), Variables),
    format(atom(Detail), 'the program raised ~W',
           [Copy, [quoted(true), numbervars(true), max_depth(8)]]).
