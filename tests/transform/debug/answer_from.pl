% Runs `sf-transform debug`, and answers its questions from a correct program. Prints how many there
% were, and the last line. The arguments are that program, and the command.
%
% A call is admissible if its first argument is a complete list, and valid if the correct program
% has it as an answer, with nothing more bound.
:- module(answer_from, []).

:- use_module(library(process)).

main :-
    current_prolog_flag(argv, [Correct, Tool|Arguments]),
    load_files(correct:Correct, []),
    process_create(Tool, Arguments, [stdin(pipe(In)), stdout(pipe(Out))]),
    converse(In, Out, 0).

converse(In, Out, Count) :-
    read_line_to_string(Out, Line),
    (   string_concat("{\"question\":", Rest, Line)
    ->  term_string(Question, Line, [double_quotes(string)]),
        Question = {_:Text, _},
        term_string(Call, Text),
        judgement(Call, Rest, Judgement),
        format(In, "~w~n", [Judgement]),
        flush_output(In),
        Next is Count+1,
        converse(In, Out, Next)
    ;   format("[~w, ~s]~n", [Count, Line])
    ).

judgement(Call, Rest, Judgement) :-
    arg(1, Call, First),
    (   \+ is_list(First)
    ->  Judgement = inadmissible
    ;   sub_string(Rest, _, _, 0, "false}"),
        \+ \+ ( numbervars(Call, 0, _), catch(correct:Call, _, fail) )
    ->  Judgement = valid
    ;   Judgement = erroneous
    ).
