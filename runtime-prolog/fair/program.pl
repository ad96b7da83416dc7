% Part of fair.pl: the program in the interpreter's own form. `explore` writes
% that form, and output files are translated into it. A body is a list of:
%
%   call(Goal, Site)     Site numbers the call in the source, or is 0
%   unify(X, Y)
%   or(Bodies)
%   builtin(Goal)        one that builtins.pl keeps
%   evar(X)
%   test(Test)           nonvar/1, ground/1, list/1, nonground/1, different/2,
%                        undecided/2 or unmatched/2, as in encoding.pl
%
% Only `explore` writes these:
%
%   note(Number)         what follows is not exact
%   wait(Condition, Body, Site, Values)
%                        SF's (Condition ; Body). Values are those of the
%                        variables that the source has at Site
%   match(X, Y, Call)    in a Condition: X = Y, which binds nothing in Call

:- dynamic(rule_head/2).
:- dynamic(rule_body/3).
:- dynamic(rule_count/1).
:- dynamic(reaches_delay/1).
:- dynamic(imported/1).
:- dynamic(file_clause/2).
:- dynamic(loaded_by_name/0).

start_program(Encoding) :-
    retractall(rule_head(_, _)),
    retractall(rule_body(_, _, _)),
    retractall(rule_count(_)),
    retractall(reaches_delay(_)),
    retractall(imported(_)),
    assertz(rule_count(0)),
    use_encoding(Encoding),
    index_builtins.

%!  add_rule(+Head, +Body)
%   No variable occurs twice in a stored head, so that matching one needs no
%   occurs check.
add_rule(Head, Body) :-
    (   ground(Head)
    ->  Linear = Head,
        Goals = Body
    ;   phrase(linear([Head], [Linear]), Occurrences),
        keysort(Occurrences, Sorted),
        repeats_unified(Sorted, _, Body, Goals)
    ),
    once(retract(rule_count(Last))),
    Number is Last + 1,
    assertz(rule_count(Number)),
    assertz(rule_head(Linear, Number)),
    assertz(rule_body(Number, Linear, Goals)).

linear([], []) --> [].
linear([Term|Terms], [Copy|Copies]) -->
    (   { var(Term) }
    ->  [Term-Copy]
    ;   { compound(Term) }
    ->  { same_shape(Term, Args, Copy, NewArgs) },
        linear(Args, NewArgs)
    ;   { Copy = Term }
    ),
    linear(Terms, Copies).

repeats_unified([], _, Body, Body).
repeats_unified([Variable-Copy|Occurrences], Previous, Body, Goals) :-
    (   Variable == Previous
    ->  Goals = [unify(Variable, Copy)|Rest]
    ;   Copy = Variable,
        Goals = Rest
    ),
    repeats_unified(Occurrences, Variable, Body, Rest).

%!  for_each_term(+File, +Action)
for_each_term(File, Action) :-
    open_text(File, Stream),
    catch(act_on_terms(Stream, Action), Error, true),
    close(Stream),
    (   var(Error)
    ->  true
    ;   throw(Error)
    ).

act_on_terms(Stream, Action) :-
    repeat,
    read(Stream, Term),
    (   Term == end_of_file
    ->  !
    ;   once(call(Action, Term)),
        fail
    ).

keep_file_clause(Term) :-
    (   Term = (:- _)
    ->  true
    ;   Term = (Head :- Body)
    ->  assertz(file_clause(Head, Body))
    ;   assertz(file_clause(Term, true))
    ).

read_output(File) :-
    retractall(file_clause(_, _)),
    for_each_term(File, keep_file_clause).

:- if(current_prolog_flag(dialect, swi)).

open_text(File, Stream) :-
    open(File, read, Stream, [encoding(utf8)]).

%   clause/2 will not do: it can garble a body that starts with unifications.
consulted_output(File) :-
    source_file(user:evar(_), File).

:- else.

open_text(File, Stream) :-
    open(File, read, Stream).

consulted_output(_) :-
    fail.

:- endif.

%!  import_goal(+Goal, -Goals)
%   Goals is Goal as a body, and the program is what that can reach.
import_goal(Goal, Goals) :-
    (   \+ loaded_by_name,
        consulted_output(File)
    ->  read_output(File)
    ;   true
    ),
    (   file_clause(evar(Encoded), true)
    ->  functor(Encoded, Encoding, 1)
    ;   Encoding = 'VAR'
    ),
    start_program(Encoding),
    phrase(body_goals(Goal), Goals),
    import_callees(Goals).

import_callees([]).
import_callees([Goal|Goals]) :-
    findall(Callee, new_callee(Goal, Callee), Callees),
    append(Callees, Goals, Agenda),
    import_callees(Agenda).

new_callee(or(Bodies), Callee) :-
    member(Body, Bodies),
    member(Callee, Body).
new_callee(call(Goal, _), Callee) :-
    \+ imported(Goal),
    functor(Goal, Name, Arity),
    functor(Head, Name, Arity),
    assertz(imported(Head)),
    file_clause(Head, Body),
    phrase(body_goals(Body), Goals),
    add_rule(Head, Goals),
    member(Callee, Goals).

body_goals(Goal) -->
    (   { var(Goal) }
    ->  { throw(error(instantiation_error, fair/1)) }
    ;   { Goal = (First, Rest) }
    ->  body_goals(First),
        body_goals(Rest)
    ;   { Goal = (_ ; _) }
    ->  { alternative_bodies(Goal, Bodies) },
        [or(Bodies)]
    ;   { Goal == true }
    ->  []
    ;   { leaf_goal(Goal, Leaf) }
    ->  [Leaf]
    ;   { functor(Goal, Name, Arity),
          throw(error(existence_error(procedure, Name/Arity), fair/1))
        }
    ).

alternative_bodies(Goal, [Body|Bodies]) :-
    (   nonvar(Goal),
        Goal = (First ; Rest)
    ->  phrase(body_goals(First), Body),
        alternative_bodies(Rest, Bodies)
    ;   phrase(body_goals(Goal), Body),
        Bodies = []
    ).

leaf_goal(fail, or([])).
leaf_goal(false, or([])).
leaf_goal(X = Y, unify(X, Y)).
leaf_goal(evar(X), evar(X)).
leaf_goal(enonground(X), test(nonground(X))).
leaf_goal(enonvar(X), test(nonvar(X))).
leaf_goal(eground(X), test(ground(X))).
leaf_goal(elist(X), test(list(X))).
leaf_goal(edif(X, Y), test(different(X, Y))).
leaf_goal(eundecided(X, Y), test(undecided(X, Y))).
leaf_goal(eunmatched(X, Pattern), test(unmatched(X, Pattern))).
leaf_goal(Goal, builtin(Goal)) :-
    kept(Goal, _, _).
leaf_goal(Goal, call(Goal, 0)) :-
    functor(Goal, Name, Arity),
    functor(Head, Name, Arity),
    file_clause(Head, _).
