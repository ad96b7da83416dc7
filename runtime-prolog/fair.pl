% A fair interpreter for the output of sf-transform, for SWI-Prolog and GNU
% Prolog. Every answer comes at some depth, and nothing with a side effect is
% ever run. This file is the one to load; see docs/explore.md.

:- if(current_prolog_flag(dialect, swi)).
:- module(fair, [fair_load/1, fair/1, fair/3, fair_decode/3]).
:- set_prolog_flag(optimise, true).
:- endif.

:- include('systems/builtins').
:- include('systems/systems').
:- include('fair/terms').
:- include('fair/builtins').
:- include('fair/text').
:- include('fair/program').
:- include('fair/steps').
:- include('fair/derive').
:- include('fair/answer').
:- include('fair/search').
:- include('fair/command').

%!  fair_load(+File)
%   Reads an output file in place of the last one. Directives are not run. In
%   SWI-Prolog, consulting the file will do instead.
%   ?- fair_load('out.pl').
fair_load(File) :-
    retractall(loaded_by_name),
    assertz(loaded_by_name),
    read_output(File).

%!  fair(?Goal)
%   The answers of Goal, smallest first and each once. Those that hold only on
%   some condition say so on standard output.
%   ?- fair(reverse_f(X, Y)).  gives  X = 'VAR'(_), Y = 'VAR'(_), and more.
fair(Goal) :-
    fair(Goal, 1000000, Conditions),
    (   Conditions == []
    ->  true
    ;   write('% provided that '),
        writeq(Conditions),
        nl
    ).

%!  fair(?Goal, +MaxDepth, -Conditions)
%   As fair/1, with the list of the goals that must also hold. It fails only
%   if there is no further answer: at MaxDepth it throws fair_depth_limit.
%   ?- fair((X > 0, evar(Y)), 10, C).  gives  Y = 'VAR'(_), C = [X > 0].
fair(Goal, MaxDepth, Conditions) :-
    import_goal(Goal, Goals),
    term_variables(Goal, Variables),
    search_event(query(Variables, Goals, any), MaxDepth, Event),
    (   Event == end(depth_limit)
    ->  throw(fair_depth_limit)
    ;   Event = answer(Answer)
    ),
    remember_by_rating(Answer),
    Answer = answer(Variables, Nonground, Pending, Notes, _),
    findall(cyclic_unification, memberchk(cyclic, Notes), Doubts),
    maplist(nonground_condition, Nonground, Loose),
    append(Loose, Pending, Stated),
    append(Stated, Doubts, Conditions).

nonground_condition(Variable, enonground(Variable)).

%!  fair_decode(+Encoded, -Term, -Unbound)
%   Term is Encoded with a variable for each 'VAR'(_). Unbound lists those.
%   ?- fair_decode([A|'VAR'(_)], T, U).  gives  T = [A|B], U = [B].
fair_decode(Encoded, Term, Unbound) :-
    phrase(decoded(Encoded, Term), Occurrences),
    term_variables(Occurrences, Unbound).
