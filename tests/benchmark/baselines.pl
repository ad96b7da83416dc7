% What SWI-Prolog does for the benchmark to compare with. Each entry point takes
% one file as its argument.
:- module(baselines, []).

:- op(1150, fx, user:block).

%!  read_file
%   Reads every term, and does nothing with it.
read_file :-
    current_prolog_flag(argv, [File]),
    open(File, read, In),
    repeat,
    read_term(In, Term, []),
    Term == end_of_file,
    !.

%!  load_file
%   Compiles the file. None of its code runs: only its declarations are obeyed.
load_file :-
    current_prolog_flag(argv, [File]),
    absolute_file_name(File, Path),
    assertz((user:term_expansion(Term, []) :- prolog_load_context(source, Path), baselines:would_run(Term))),
    style_check(-singleton),
    style_check(-discontiguous),
    load_files(user:Path, []),
    halt(0).

would_run((:- Goal)) :-
    \+ declaration(Goal).
would_run((?- _)).
would_run(Clause) :-
    ( Clause = (Head :- _) -> true ; Head = Clause ),
    strip_module(Head, _, Plain),
    functor(Plain, Name, _),
    memberchk(Name, [term_expansion, goal_expansion, message_hook, exception, portray]).

declaration(op(_, _, _)).
declaration(module(_, _)).
declaration(dynamic(_)).
declaration(discontiguous(_)).
declaration(multifile(_)).
declaration(use_module(library(_))).
declaration(use_module(library(_), _)).

%!  run_main
%   Runs main/0 of one of the programs in undelay/.
run_main :-
    current_prolog_flag(argv, [File]),
    load_files(user:File, []),
    user:main.

%!  least_model
%   Finds all answers of every tabled predicate.
least_model :-
    current_prolog_flag(argv, [File]),
    load_files(datalog:File, []),
    findall(Head, ( current_predicate(_, datalog:Head),
                    predicate_property(datalog:Head, tabled)
                  ), [First|Others]),
    forall(( member(Head, [First|Others]), datalog:Head ), true).
