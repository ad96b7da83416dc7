% Part of fair.pl: built-ins that take any text where they would give one kind.
% atom_concat(item, N, item1) gives N = '1', yet succeeds if N is 1 already.
% So such a goal has its turn as a choice, once those on its left have had
% theirs. If another goal could still have come first in P, it gives each kind.

%!  text_body(+Goal, +Rivals, -Body)
%   Rivals are the items that may bind a variable of Goal before it runs.
text_body(Goal, Rivals, Body) :-
    term_variables(Goal, Unbound),
    (   shares_variable(Rivals, Unbound)
    ->  copy_term(Goal-Unbound, Copy-Values),
        maplist(any_kind(Goal), Unbound, Values, Choices),
        Body = [builtin(on_this_system(Copy))|Choices]
    ;   Body = [builtin(on_this_system(Goal))]
    ).

any_kind(Goal, Variable, Value, same_text(Goal, Variable, Value)).

%!  same_text_step(+Goal, ?Variable, +Value, -Step)
%   Variable is Value, or the same text in another form that Goal takes. A Value
%   that the engine could not find leaves Variable free.
same_text_step(Goal, Variable, Value, goals(Body)) :-
    (   \+ ground(Value)
    ->  Body = [unify(Variable, Value)]
    ;   Goal = atomic_list_concat(_, _, _),
        is_list(Value)
    ->  maplist(any_kind(true), Parts, Value, Choices),
        Body = [unify(Variable, Parts)|Choices]
    ;   findall(Form, ( other_form(Goal, Variable, Value, Form), Form \== Value ), Forms),
        maplist(solution_goals(Variable), [Value|Forms], Bodies),
        Body = [or(Bodies)]
    ).

:- if(current_prolog_flag(dialect, swi)).

other_form(Goal, Variable, Value, Form) :-
    catch(atom_string(Value, Text), error(_, _), catch(text_to_string(Value, Text), _, fail)),
    (   Form = Text
    ;   atom_string(Form, Text)
    ;   number_string(Form, Text)
    ;   Goal \== true,
        ( string_codes(Text, Form) ; string_chars(Text, Form) )
    ),
    \+ \+ catch(( Variable = Form, call(Goal) ), error(_, _), fail).

:- else.

other_form(_, _, Value, Number) :-
    atom(Value),
    catch(( atom_codes(Value, Codes), number_codes(Number, Codes) ), error(_, _), fail).

:- endif.
