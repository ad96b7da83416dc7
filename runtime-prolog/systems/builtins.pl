% What is known about built-ins, for every pass, every analysis and the fair
% interpreter. The control constructs, unification, call/N, phrase/2,3 and the
% delays are kinds of goal in the program model, and are not listed.
%
%     builtins(Treatment, Heads).
%     builtins(Dialects, Treatment, Heads).   takes the place of the above there
%
% An argument of a head says what holds once the call has succeeded: g ground,
% l a complete list, n bound, _ nothing; 0 marks a goal, and c a term of which
% the system keeps a copy. `Head-[I>J, H+I>J, ...]` adds that argument J is
% ground if argument I is, or if H and I both are.
%
% The treatment says what becomes of a goal in P. A goal of SF(P) sees the final
% bindings of a derivation, so it may stay only if it remains true when its
% variables are bound further.
%
%   kept(Modes)  stays. It can run once its arguments fit one of the Modes.
%   checks       becomes a test of what its head says, on the final bindings.
%   compares     becomes an equation, which the final bindings must satisfy.
%   unifies      becomes an equation, though it may fail where that holds.
%   test         becomes true: later bindings could change its outcome.
%   effect       becomes true: the output has no side effects.
%   opaque       becomes true, and is assumed to leave nothing suspended.
%   stops        becomes fail.
%   runs         is the conjunction of its goals.
%   prunes       is the conjunction of its goals, with all their answers.
%   may_run      is the conjunction of its goals, or true.
%   catches      is its first goal or its second.
%   collects     runs its goal on fresh variables, and binds only its result.
%   undoes       becomes true: its goals leave no binding behind.
%
% The facts after the entries add to them, and have their own legends.

% Arithmetic.
builtins(kept([[g, g]]), [g < g, g > g, g =< g, g >= g, g =:= g, g =\= g]).
builtins(kept([[_, g]]), [g is g]).
builtins(kept([[g, _], [_, g]]), [succ(g, g)]).
builtins(kept([[g, g, _], [g, _, g], [_, g, g]]), [plus(g, g, g)]).
builtins(kept([[g, g, _]]), [between(g, g, g)]).

% Types and the parts of terms.
builtins(kept([[n]]),
         [ atom(g), atomic(g), number(g), integer(g), float(g), rational(g), string(g),
           compound(n), callable(n)
         ]).
builtins(kept([[l]]), [is_list(l)]).
builtins(kept([[l, _], [_, g]]), [length(l, g)]).
builtins(kept([[n, _, _], [_, g, g]]), [functor(n, g, g), compound_name_arity(n, g, g)]).
builtins(kept([[_, n, _]]), [arg(g, n, _)-[2>3]]).
builtins(kept([[n, _], [_, l]]), [(n =.. l)-[1>2, 2>1]]).
builtins(kept([[n, _, _], [_, g, l]]), [compound_name_arguments(n, g, l)-[1>3, 3>1]]).

% Text.
builtins(kept([[g, _]]),
         [ atom_length(g, g), upcase_atom(g, g), downcase_atom(g, g), string_length(g, g),
           string_upper(g, g), string_lower(g, g), text_to_string(g, g),
           atomic_list_concat(g, g)
         ]).
builtins(kept([[g, _], [_, g]]),
         [ atom_chars(g, g), atom_codes(g, g), char_code(g, g), number_chars(g, g),
           number_codes(g, g), atom_number(g, g), name(g, g), atom_string(g, g),
           number_string(g, g), string_chars(g, g), string_codes(g, g), string_to_atom(g, g)
         ]).
builtins(kept([[g, g, _], [_, _, g]]), [atom_concat(g, g, g), string_concat(g, g, g)]).
builtins(kept([[g, g, _], [_, g, g]]), [atomic_list_concat(g, g, g)]).
builtins(kept([[g, g, _]]), [string_code(g, g, g)]).
builtins(kept([[g, g, g, _]]), [split_string(g, g, g, g)]).
builtins(kept([[g, _, _, _, _]]), [sub_atom(g, g, g, g, g), sub_string(g, g, g, g, g)]).

builtins(checks, [nonvar(n), ground(g)]).
builtins(compares, [_ == _]).
builtins(unifies, [unify_with_occurs_check(_, _)]).

% Tests of instantiation and order.
builtins(test,
         [ var(_), _ \= _, _ \== _, _ @< _, _ @> _, _ @=< _, _ @>= _, compare(g, _, _),
           '=@='(_, _), '\\=@='(_, _), ?=(_, _), subsumes_term(_, _), subsumes_chk(_, _),
           variant(_, _), unifiable(_, _, l), simple(_), attvar(_), cyclic_term(_),
           acyclic_term(_), blob(_, g), is_dict(_), is_dict(_, _), is_stream(_), is_assoc(_),
           is_set(l), is_ordset(l), is_of_type(_, _), must_be(_, _), nonground(_, _),
           term_hash(_, _), variant_sha1(_, g), variant_hash(_, g), frozen(_, _),
           term_attvars(_, l), char_type(g, _), code_type(g, _), same_term(_, _),
           repeat, ($),
           term_variables(_, l)-[1>2, 2>1], term_variables(_, _, _)-[1+3>2], strip_module(_, g, _)-[1>3],
           sort(l, l)-[1>2, 2>1], msort(l, l)-[1>2, 2>1], keysort(l, l)-[1>2, 2>1],
           sort(g, g, l, l)-[3>4], list_to_set(l, l)-[1>2, 2>1],
           list_to_ord_set(l, l)-[1>2, 2>1], remove_dups(l, l)-[1>2, 2>1],
           max_member(_, l)-[2>1], min_member(_, l)-[2>1], ord_memberchk(_, _),
           ord_subset(_, _), ord_union(_, _, _)-[1+2>3, 3>1, 3>2], ord_union(_, _)-[1>2],
           ord_subtract(_, _, _)-[1>3], ord_intersection(_, _, _)-[1>3, 2>3],
           ord_add_element(_, _, _)-[1+2>3, 3>1, 3>2], ord_insert(_, _, _)-[1+2>3, 3>1, 3>2],
           ord_del_element(_, _, _)-[1>3], ord_selectchk(_, _, _)-[2>1, 2>3],
           ord_symdiff(_, _, _)-[1+2>3], flatten(_, l)-[1>2, 2>1],
           group_pairs_by_key(l, l)-[1>2, 2>1], transpose_pairs(l, l)-[1>2, 2>1],
           empty_avl(g), avl_fetch(_, n), avl_fetch(_, n, _)-[2>3], 
           avl_store(_, n, _, n)-[4>3, 1+2+3>4],
           empty_assoc(g), get_assoc(_, n, _)-[2>3, 2>1], put_assoc(_, n, _, n)-[4>3, 4>1, 1+2+3>4],
           max_assoc(n, _, _)-[1>2, 1>3], min_assoc(n, _, _)-[1>2, 1>3],
           del_assoc(_, n, _, n)-[2>3, 2>4], gen_assoc(_, n, _)-[2>1, 2>3],
           list_to_assoc(l, n)-[1>2, 2>1], assoc_to_list(n, l)-[1>2, 2>1],
           assoc_to_keys(n, l)-[1>2], assoc_to_values(n, l)-[1>2],
           get_dict(g, _, _)-[2>3], put_dict(_, _, _), put_dict(_, _, _, _), dict_pairs(_, _, _),
           option(_, _)-[2>1], option(_, _, _), numbervars(g, g, g), numbervars(_)
         ]).

% Input and output.
builtins(effect,
         [ nl, nl(g), write(_), write(g, _), writeln(_), writeln(g, _), writeq(_), writeq(g, _),
           print(_), print(g, _), write_canonical(_), write_canonical(g, _), write_term(_, _),
           write_term(g, _, _), display(_), portray_clause(_), portray_clause(g, _),
           portray_clause(g, _, _), listing, listing(_), format(g), format(g, _),
           format(_, g, _), writef(g), writef(g, _), tab(g), tab(g, g), put(g), put_char(g),
           put_char(g, g), put_code(g), put_code(g, g), put_byte(g), put_byte(g, g),
           get(g), get0(g), get_char(g), get_char(g, g), get_code(g), get_code(g, g),
           get_byte(g), get_byte(g, g), peek_char(g), peek_char(g, g), peek_code(g),
           peek_code(g, g), peek_byte(g), peek_byte(g, g), get_single_char(g), skip(g),
           skip(g, g), read(_), read(g, _), read_term(_, _), read_term(g, _, _), read_line(g),
           read_line(g, g), read_line_to_codes(g, g), read_line_to_string(g, g),
           read_string(g, g, g), read_term_from_atom(g, _, _), term_to_atom(_, g),
           term_string(_, g), atom_to_term(g, _, l), sformat(g, g, _), normalize_space(_, g),
           open(g, g, g), open(g, g, g, _), open_string(g, g), close(g), close(g, _),
           flush_output, flush_output(g), ttyflush, see(g), seen, seeing(g), tell(g), told,
           telling(g), current_input(g), current_output(g), set_input(g), set_output(g),
           at_end_of_stream, at_end_of_stream(g), stream_property(g, _), set_stream(g, _),
           set_stream_position(g, g), line_count(g, g), line_position(g, g), prompt(g, g),
           print_message(_, _), print_message_lines(_, _, _), ansi_format(_, _, _),
           debug(_, _, _), debug(_), nodebug(_), debugging(_), trace, notrace
         ]).

% The database, flags and the operating system.
builtins(effect,
         [ assert(n), asserta(n), assertz(n), assert(n, g), asserta(n, g), assertz(n, g),
           retract(n), retractall(n), abolish(n), abolish(g, g), clause(n, _), clause(_, _, g),
           erase(g), recorda(_, c), recorda(_, c, g), recordz(_, c), recordz(_, c, g),
           recorded(_, _), recorded(_, _, g), flag(_, g, _), nb_setval(g, c), nb_getval(g, _),
           b_setval(g, _), b_getval(g, _), nb_current(g, _), nb_delete(g), bb_put(g, c),
           bb_get(g, _), bb_delete(g, _), bb_update(g, _, c), g_assign(g, c), g_read(g, _),
           current_predicate(_), current_predicate(_, _), predicate_property(_, _),
           current_module(g), context_module(g), current_op(g, g, g), op(g, g, g),
           char_conversion(g, g), current_char_conversion(g, g), current_prolog_flag(g, _),
           set_prolog_flag(g, _), create_prolog_flag(g, _, _), prolog_flag(g, _),
           prolog_flag(g, _, _), prolog_load_context(g, _), source_location(g, g),
           style_check(_), dynamic(_), discontiguous(_), abolish_all_tables, gensym(g, g),
           random(g), random(g, g, g), random_between(g, g, g), random_member(_, l)-[2>1],
           random_permutation(l, l)-[1>2, 2>1], set_random(_), statistics, statistics(g, g),
           garbage_collect, get_time(g), now(g), datime(g), sleep(g), shell, shell(g),
           shell(g, g), system(g), getenv(g, g), environ(g, g), setenv(g, g),
           exists_file(g), exists_directory(g), file_exists(g), delete_file(g),
           rename_file(g, g), make_directory(g), working_directory(g, g), tmp_file(g, g),
           absolute_file_name(g, g), absolute_file_name(g, _, _), file_base_name(g, g),
           file_directory_name(g, g), file_name_extension(g, g, g), directory_file_path(g, g, g),
           expand_file_name(g, g), thread_self(g), thread_property(g, _), thread_join(g),
           message_queue_create(g), message_queue_create(g, _), message_queue_destroy(g),
           mutex_lock(g), mutex_unlock(g)
         ]).

% Copies, attributes, destructive update, other threads, new code and constraints.
builtins(opaque,
         [ copy_term(_, _), copy_term(_, _, l), copy_term_nat(_, _), duplicate_term(_, _),
           setarg(g, n, _), nb_setarg(g, n, _), nb_linkarg(g, n, _), create_mutable(_, _),
           get_mutable(_, _), update_mutable(_, _), put_attr(_, g, _), get_attr(_, g, _),
           del_attr(_, g), put_attrs(_, _), get_attrs(_, _), put_atts(_, _), get_atts(_, _),
           thread_create(_, _), thread_create(_, _, _), thread_send_message(_, _),
           thread_join(_, _), thread_get_message(_),
           thread_get_message(_, _), shift(_), nb_linkval(g, _), nb_set_dict(_, _, _),
           nb_link_dict(_, _, _), b_set_dict(_, _, _), consult(_), [_|_], reconsult(_),
           compile(_), load_files(_), reexport(_), reexport(_, _), lib(_),
           ensure_loaded(_), use_module(_), use_module(_, _), load_files(_, _),
           '#='(_, _), '#\\='(_, _), '#<'(_, _), '#>'(_, _), '#=<'(_, _), '#>='(_, _),
           '#<==>'(_, _), '#==>'(_, _), '#<=>'(_, _), '#=>'(_, _), '#\\/'(_, _), '#/\\'(_, _),
           '#\\'(_), in(_, _), ins(l, _), domain(l, _, _), all_different(l), all_distinct(l),
           sum(l, _, _), element(_, l, _), label(g), labeling(_, g), indomain(g), {_}, sat(_),
           taut(_, g)
         ]).

% Goals that change what other code means.
builtins(opaque,
         [ import(_), add_import_module(_, _, _), delete_import_module(_, _), set_module(_),
           compile_aux_clauses(_), copy_predicate_clauses(_, _), unload_file(_), make, table(_),
           untable(_), multifile(_), thread_local(_), dynamic(_, _), meta_predicate(_),
           module_transparent(_), block(_), det(_), redefine_system_predicate(_),
           wrap_predicate(_, _, _, _), prolog_listen(_, _), prolog_listen(_, _, _),
           format_predicate(_, _), arithmetic_function(_), expects_dialect(_), set_flag(_, _),
           set_flag(_, _, _), coroutine
         ]).

builtins(stops,
         [ throw(_), raise_exception(_), halt, halt(_), abort, type_error(_, _),
           domain_error(_, _), existence_error(_, _), existence_error(_, _, _),
           permission_error(_, _, _), instantiation_error(_), uninstantiation_error(_),
           representation_error(_), resource_error(_), syntax_error(_)
         ]).

% Goals as arguments.
builtins(undoes, [\+ 0, not(0), forall(0, 0), assertion(0), tnot(0)]).
builtins(catches, [catch(0, _, 0)]).
builtins(runs, [call(0), _^0, time(0), call_residue_vars(0, l), call_residue(0, l)]).
builtins(prunes,
         [ once(0), $(0), notrace(0), with_mutex(_, 0), with_output_to(_, 0), limit(g, 0),
           offset(g, 0), call_nth(0, g), distinct(0), distinct(_, 0), call_with_time_limit(g, 0),
           sig_atomic(0), transaction(0), snapshot(0)
         ]).
builtins(may_run,
         [ ignore(0), call_with_depth_limit(0, g, g), call_with_inference_limit(0, g, _),
           time_out(0, g, g)
         ]).
builtins(collects,
         [ findall(_, 0, l), findall(_, 0, _, _), findnsols(g, _, 0, l), bagof(_, 0, l),
           setof(_, 0, l), solutions(_, 0, l), aggregate_all(_, 0, _), aggregate_all(_, _, 0, _),
           aggregate(_, 0, _), aggregate(_, _, 0, _), order_by(_, 0), first_solution(_, 0, _),
           do(_, 0)
         ]).

% NU-Prolog's arg/3 waits for its index too. ECLiPSe takes string_code/3 in two argument orders.
builtins([nu], kept([[n, n, _]]), [arg(g, n, _)-[2>3]]).
builtins([eclipse], test, [string_code(g, g, g), subscript(n, g, _)-[1>3], dim(n, g), arity(n, g)]).
builtins([eclipse], catches, [block(0, _, 0)]).
builtins([eclipse], stops, [exit_block(_)]).

%   trait(Trait, Predicates)
%
%   evaluates          the arguments that must be ground are arithmetic.
%   takes_any_text     it gives one form of text, but accepts the others too.
%   in_ciao            Ciao has it, and gives it no fewer answers.
%   waits_in_nu        in NU-Prolog, it waits until it can run.
%   copies_answers     its result holds a copy of each answer of its goal.
%   remembers_answers  it keeps a copy of each answer, to compare the next with.
%   reads_store        it gives a term that another goal has put away.
%   outlives_backtracking
%                      what it does is not undone by negation or forall/2.
%   adds_clause        its first argument is a clause that it adds.
%   removes_clauses    its first argument says which clauses it removes.
%   changes_program    it loads code, or changes what a name means.
%   changes_syntax     it changes how the text after a directive is read.
%   sets_flag          its first argument names a Prolog flag that it sets.
%   creates_flag       the same, but the flag is usually the program's own.
%   formats            `~@` in its format string calls an argument.
%   inspects           it binds no variable.
%   never_raises       it raises no error, whatever its arguments.
%   tests_type         it succeeds exactly on the terms of its types/1 entry.
%   shares_term        other code can reach its argument afterwards, and bind it.
%   makes_name         it may give the name of a predicate that no term spells out.
%   pure               the real run may call it, whatever its treatment. So it may
%                      all those from `kept` to `test`, but for the next.
%   sees_system        what it gives depends on more than its arguments.
%   writes             it only prints, so the real run can drop what it does.
trait(evaluates, [(is)/2, (<)/2, (>)/2, (=<)/2, (>=)/2, (=:=)/2, (=\=)/2]).
trait(takes_any_text,
      [ atom_chars/2, atom_codes/2, atom_concat/3, atom_number/2, atom_string/2, name/2,
        atomic_list_concat/2, atomic_list_concat/3, number_chars/2, number_codes/2,
        number_string/2, string_chars/2, string_codes/2, string_concat/3, string_to_atom/2,
        sub_atom/5, sub_string/5, upcase_atom/2, downcase_atom/2, string_upper/2, string_lower/2
      ]).
trait(in_ciao,
      [ atom/1, number/1, integer/1, float/1, compound/1, callable/1, functor/3, arg/3, (=..)/2,
        length/2, (is)/2, (<)/2, (>)/2, (=<)/2, (>=)/2, (=:=)/2, (=\=)/2
      ]).
trait(waits_in_nu,
      [ (is)/2, (<)/2, (>)/2, (=<)/2, (>=)/2, (=:=)/2, (=\=)/2, plus/3, between/3, functor/3,
        arg/3, name/2
      ]).
trait(copies_answers,
      [ findall/3, findall/4, findnsols/4, bagof/3, setof/3, solutions/3, aggregate_all/3,
        aggregate_all/4, aggregate/3, aggregate/4, order_by/2, first_solution/3
      ]).
trait(remembers_answers, [distinct/1, distinct/2]).
trait(reads_store,
      [ b_getval/2, nb_getval/2, nb_current/2, recorded/2, recorded/3, bb_get/2, bb_delete/2,
        bb_update/3, g_read/2
      ]).
trait(outlives_backtracking,
      [ nb_setarg/3, nb_linkarg/3, nb_linkval/2, nb_set_dict/3, nb_link_dict/3, thread_create/2,
        thread_create/3, thread_send_message/2, shift/1
      ]).
trait(adds_clause, [assert/1, asserta/1, assertz/1, assert/2, asserta/2, assertz/2]).
trait(removes_clauses, [retract/1, retractall/1, abolish/1, abolish/2]).
trait(changes_program,
      [ (dynamic)/1, (dynamic)/2, consult/1, reconsult/1, compile/1, ensure_loaded/1,
        use_module/1, use_module/2, reexport/1, reexport/2, load_files/1, load_files/2, lib/1,
        '[|]'/2, import/1, add_import_module/3, delete_import_module/2, set_module/1,
        compile_aux_clauses/1, copy_predicate_clauses/2, unload_file/1, make/0, (table)/1,
        untable/1, (multifile)/1, (thread_local)/1, (meta_predicate)/1, (module_transparent)/1,
        block/1, det/1, redefine_system_predicate/1, wrap_predicate/4, prolog_listen/2,
        prolog_listen/3, format_predicate/2, arithmetic_function/1, expects_dialect/1, set_flag/2,
        set_flag/3, coroutine/0
      ]).
trait(changes_syntax, [op/3, char_conversion/2]).
trait(creates_flag, [create_prolog_flag/3]).
trait(formats, [format/2, format/3, sformat/3, ansi_format/3, debug/3]).
trait(sets_flag, [set_prolog_flag/2, prolog_flag/3]).
trait(inspects,
      [ (<)/2, (>)/2, (=<)/2, (>=)/2, (=:=)/2, (=\=)/2, atom/1, atomic/1, number/1, integer/1,
        float/1, rational/1, string/1, compound/1, callable/1, is_list/1, nonvar/1, ground/1,
        (@<)/2, (@>)/2, (@=<)/2, (@>=)/2, '=@='/2, '\\=@='/2, (?=)/2, simple/1, attvar/1,
        cyclic_term/1, acyclic_term/1, is_dict/1, is_stream/1, is_assoc/1, is_set/1, is_ordset/1,
        same_term/2, must_be/2, is_of_type/2, write/1, write/2, writeln/1, writeln/2, writeq/1,
        writeq/2, print/1, print/2, write_canonical/1, write_canonical/2, write_term/2,
        write_term/3, portray_clause/1, portray_clause/2, display/1, print_message/2, assert/1,
        asserta/1, assertz/1, retractall/1, nb_setval/2, recorda/2, recordz/2, bb_put/2
      ]).
trait(never_raises,
      [ atom/1, atomic/1, number/1, integer/1, float/1, rational/1, string/1, compound/1,
        callable/1, is_list/1, nonvar/1, ground/1, (@<)/2, (@>)/2, (@=<)/2, (@>=)/2, '=@='/2,
        '\\=@='/2, (?=)/2, unify_with_occurs_check/2, nl/0, write/1, writeln/1, writeq/1,
        write_canonical/1, repeat/0
      ]).
trait(tests_type,
      [atom/1, atomic/1, number/1, integer/1, compound/1, callable/1, is_list/1, nonvar/1, ground/1]).
trait(shares_term,
      [ b_setval/2, nb_linkval/2, setarg/3, nb_linkarg/3, b_set_dict/3, nb_link_dict/3,
        update_mutable/2, shift/1
      ]).
trait(makes_name,
      [ atom_chars/2, atom_codes/2, atom_string/2, name/2, atom_concat/3, atomic_list_concat/2,
        atomic_list_concat/3, sub_atom/5, upcase_atom/2, downcase_atom/2, string_to_atom/2,
        term_to_atom/2, term_string/2, atom_to_term/3, read_term_from_atom/3, read/1, read/2,
        read_term/2, read_term/3, clause/2, clause/3, current_predicate/1, current_predicate/2,
        char_code/2, file_base_name/2, file_name_extension/3, getenv/2, current_prolog_flag/2
      ]).
trait(pure,
      [ copy_term/2, copy_term_nat/2, duplicate_term/2, setarg/3, nb_setarg/3, throw/1,
        type_error/2, domain_error/2, existence_error/2, existence_error/3, permission_error/3,
        instantiation_error/1, uninstantiation_error/1, representation_error/1, (\+)/1, not/1,
        forall/2, call/1, (^)/2, once/1, ignore/1, limit/2, offset/2, call_nth/2, distinct/2,
        findall/3, findall/4, findnsols/4, bagof/3, setof/3, aggregate_all/3, aggregate_all/4,
        aggregate/3, order_by/2, catch/3
      ]).
trait(sees_system, [attvar/1, frozen/2, term_attvars/2, is_stream/1, blob/2, ($)/0]).
trait(writes,
      [ nl/0, nl/1, write/1, write/2, writeln/1, writeln/2, writeq/1, writeq/2, print/1, print/2,
        write_canonical/1, write_canonical/2, write_term/2, write_term/3, portray_clause/1,
        portray_clause/2, format/1, format/2, tab/1, tab/2, put/1, put_char/1, put_char/2,
        flush_output/0, flush_output/1, ttyflush/0, print_message/2, ansi_format/3, debug/3
      ]).

%   types(Heads): after a success, each argument has this type, written as in a mode.
types([ number is _, succ(integer, integer), plus(number, number, number),
        between(integer, atomic, integer), atom(atom), atomic(atomic), number(number),
        integer(integer), float(float), rational(number), compound(compound), callable(callable),
        is_list(list), nonvar(nonvar), ground(ground), length(_, integer),
        functor(_, atomic, integer), arg(integer, compound, _), atom_length(_, integer),
        string_length(_, integer), char_code(atomic, integer), compare(oneof([<, =, >]), _, _)
      ]).

%   meaning(Meaning, Predicates): the top-down engine has code of its own for these.
meaning(is_unbound, [var/1]).
meaning(not_identical, [(\==)/2]).
meaning(not_unifiable, [(\=)/2]).
meaning(negation, [(\+)/1, not/1]).
meaning(forall, [forall/2]).
meaning(once, [once/1]).
meaning(ignore, [ignore/1]).
meaning(findall, [findall/3]).
meaning(bag, [bagof/3, setof/3]).
meaning(copy, [copy_term/2, duplicate_term/2]).
meaning(length, [length/2]).
meaning(checks_type, [must_be/2, is_of_type/2]).
meaning(equation, [('#=')/2]).
meaning(argument, [arg/3]).
meaning(functor, [functor/3]).
meaning(parts, [(=..)/2]).
meaning(rearranges,
        [sort/2, sort/4, msort/2, keysort/2, list_to_set/2, list_to_ord_set/2, remove_dups/2]).
meaning(fills_sink, [format/3, with_output_to/2]).
meaning(option, [option/3]).
meaning(aggregate, [aggregate_all/3]).

%   succeeds_on(Order, Predicates): how the two sides compare. Those that
%   evaluate compare numbers, and the others go by the standard order.
succeeds_on(<, [(<)/2, (@<)/2]).
succeeds_on(=, [(=:=)/2, (==)/2]).
succeeds_on(>, [(>)/2, (@>)/2]).
succeeds_on(=<, [(=<)/2, (@=<)/2]).
succeeds_on(>=, [(>=)/2, (@>=)/2]).
succeeds_on(\=, [(=\=)/2, (\==)/2, (\=)/2]).

%   hooks(Pairs): in Call-Hook, the call may run the hook if the program defines it.
hooks([ must_be(T, X)-(error:has_type(T, X)), is_of_type(T, X)-(error:has_type(T, X)),
        print_message(K, T)-(user:message_hook(T, K, _)),
        print_message(K, T)-(user:thread_message_hook(T, K, _)),
        print_message(K, T)-(user:portray_message(K, T)),
        print_message(K, _)-(user:message_property(K, _)),
        print_message(_, T)-(prolog:message(T, _, _)), print_message(_, T)-(user:message(T, _, _)),
        print_message(_, _)-(prolog:error_message(_, _, _)),
        print_message(_, _)-(prolog:message_context(_, _, _)),
        print_message(_, _)-(prolog:message_location(_, _, _)),
        print_message(_, _)-(prolog:message_prefix_hook(_, _)),
        print_message(_, _)-(user:portray(_)), print_message_lines(_, _, _)-(user:portray(_)),
        debug(T, F, A)-(prolog:debug_print_hook(T, F, A)),
        debug(_, _, _)-(user:message_hook(_, debug(_), _)),
        assertion(_)-(prolog:assertion_failed(_, _)),
        print(_)-(user:portray(_)), print(_, _)-(user:portray(_)),
        format(_, _)-(user:portray(_)), format(_, _, _)-(user:portray(_)),
        write_term(_, _)-(user:portray(_)), write_term(_, _, _)-(user:portray(_)),
        portray_clause(_)-(user:portray(_)), portray_clause(_, _)-(user:portray(_)),
        absolute_file_name(_, _)-(user:file_search_path(_, _)),
        absolute_file_name(_, _, _)-(user:file_search_path(_, _))
      ]).

%   opposites(Pairs): unless they raise an error, one succeeds iff the other fails.
opposites([(<)/2 - (>=)/2, (>)/2 - (=<)/2, (=:=)/2 - (=\=)/2]).

%   determinacy(Answers, Predicates): det has one answer and semidet at most one,
%   in every mode that raises no error. Of the others, nothing is claimed.
determinacy(det,
            [ nl/0, nl/1, write/1, write/2, writeln/1, writeln/2, writeq/1, writeq/2, print/1,
              print/2, write_canonical/1, write_canonical/2, assert/1, asserta/1, assertz/1,
              retractall/1, nb_setval/2, b_setval/2, flush_output/0, flush_output/1, tab/1,
              put_char/1, put_char/2
            ]).
determinacy(semidet,
            [ (is)/2, (<)/2, (>)/2, (=<)/2, (>=)/2, (=:=)/2, (=\=)/2, succ/2, plus/3, atom/1,
              atomic/1, number/1, integer/1, float/1, compound/1, callable/1, is_list/1,
              functor/3, (=..)/2, var/1, nonvar/1, ground/1, (==)/2, (\==)/2, (\=)/2, (@<)/2,
              (@>)/2, (@=<)/2, (@>=)/2, compare/3, rational/1, string/1, compound_name_arity/3,
              compound_name_arguments/3, atom_length/2, upcase_atom/2, downcase_atom/2,
              string_length/2, string_upper/2, string_lower/2, text_to_string/2,
              atomic_list_concat/2, atomic_list_concat/3, atom_chars/2, atom_codes/2, char_code/2,
              number_chars/2, number_codes/2, atom_number/2, name/2, atom_string/2,
              number_string/2, string_chars/2, string_codes/2, string_to_atom/2, split_string/4,
              unify_with_occurs_check/2, '=@='/2, '\\=@='/2, (?=)/2, subsumes_term/2, must_be/2,
              is_of_type/2, term_variables/2, sort/2, msort/2, keysort/2, sort/4, list_to_set/2,
              list_to_ord_set/2, empty_assoc/1, get_assoc/3, put_assoc/4, list_to_assoc/2,
              assoc_to_list/2, assoc_to_keys/2, assoc_to_values/2, nb_getval/2, b_getval/2,
              format/1, format/2, format/3, term_to_atom/2, numbervars/3, gensym/2, flag/3
            ]).

%   names(Set, Names), of things that need no entry.
%
%   varying_functions  arithmetic that gives another value each time.
%   ciao_functions     the arithmetic that Ciao has.
%   standard_functions arithmetic that is no call of a predicate in ECLiPSe.
%   meaningful_flags   flags that change what terms or built-ins mean.
%   harmless_flags     flags that do not. Any other may, for all that is known.
%   protected          predicates of ISO Prolog, which systems refuse to redefine.
%   expansion_hooks    predicates that change code, or errors, by being defined.
%   idle_declarations  directives that neither define a predicate nor run one.
%   integer_functions  arithmetic that gives an integer on integers, with no error.
%   exact_library      those in library.pl that run just as the systems' own do.
names(varying_functions, [random/0, random/1, random_float/0, cputime/0, realtime/0]).
names(ciao_functions,
      [ (-)/1, (+)/1, (\)/1, abs/1, sign/1, float/1, integer/1, truncate/1, floor/1, round/1,
        ceiling/1, exp/1, log/1, sqrt/1, sin/1, cos/1, atan/1, (+)/2, (-)/2, (*)/2, (/)/2, (//)/2,
        (rem)/2, (mod)/2, (**)/2, (<<)/2, (>>)/2, (/\)/2, (\/)/2
      ]).
names(meaningful_flags,
      [ iso, occurs_check, prefer_rationals, rational_syntax, float_overflow, float_zero_div,
        float_undefined, float_underflow, float_rounding, max_rational_size_action, var_prefix,
        allow_dot_in_atom, double_quotes, back_quotes, character_escapes
      ]).
names(harmless_flags,
      [ access_level, agc_close_streams, agc_margin, answer_format, answer_write_options, argv,
        autoload, character_escapes_unicode, color_term, compile_meta_arguments, debug,
        debug_on_error, debug_on_interrupt, debugger_print_options, debugger_show_context,
        debugger_write_options, debugging, discontiguous_warnings, editor, encoding, fileerrors,
        file_name_variables, float_format, gc, gc_margin, gc_thread, gc_trace, generate_debug_info,
        informational, last_call_optimisation, message_context, message_language,
        multifile_warnings, on_error, on_warning, optimise, optimise_debug, optimise_unify,
        print_write_options, profiling, prompt_alternatives_on, qcompile, redefine_warnings,
        report_error, single_var_warnings, singleton_warning, source_info, stack_limit,
        stream_type_check, suspicious_warning, syntax_errors, table_space, toplevel_print_anon,
        toplevel_print_options, toplevel_prompt, toplevel_residue_vars, tty_control, unknown,
        verbose, verbose_autoload, verbose_file_search, verbose_load,
        warn_override_implicit_import, write_attributes, compiling
      ]).
names(standard_functions,
      [ (-)/1, (+)/1, (\)/1, abs/1, sign/1, sgn/1, float/1, integer/1, fix/1, truncate/1, floor/1,
        round/1, ceiling/1, exp/1, ln/1, log/1, sqrt/1, sin/1, cos/1, tan/1, asin/1, acos/1, atan/1,
        rational/1, rationalize/1, numerator/1, denominator/1, (+)/2, (-)/2, (*)/2, (/)/2, (//)/2,
        (rem)/2, (div)/2, (mod)/2, (**)/2, (^)/2, (<<)/2, (>>)/2, (/\)/2, (\/)/2, (xor)/2, min/2,
        max/2, gcd/2, atan/2, atan2/2, copysign/2, pi, e, inf, random, cputime
      ]).
names(protected,
      [ (<)/2, (=)/2, (=..)/2, (=:=)/2, (=<)/2, (==)/2, (=\=)/2, (>)/2, (>=)/2, (@<)/2, (@=<)/2,
        (@>)/2, (@>=)/2, (\+)/1, (\=)/2, (\==)/2, abolish/1, acyclic_term/1, arg/3, asserta/1,
        assertz/1, atom/1, atom_chars/2, atom_codes/2, atom_concat/3, atom_length/2, atomic/1,
        bagof/3, call/1, call/2, call/3, call/4, call/5, call/6, call/7, call/8, callable/1,
        catch/3, char_code/2, clause/2, close/1, close/2, compare/3, compound/1, copy_term/2,
        current_input/1, current_op/3, current_output/1, current_predicate/1,
        current_prolog_flag/2, fail, false, findall/3, float/1, flush_output, flush_output/1,
        functor/3, get_byte/1, get_byte/2, get_char/1, get_char/2, get_code/1, get_code/2,
        ground/1, halt, halt/1, integer/1, (is)/2, keysort/2, length/2, nl, nl/1, nonvar/1,
        number/1, number_chars/2, number_codes/2, numbervars/3, once/1, op/3, open/3, open/4,
        peek_byte/1, peek_byte/2, peek_char/1, peek_char/2, peek_code/1, peek_code/2, phrase/2,
        phrase/3, predicate_property/2, put_byte/1, put_byte/2, put_char/1, put_char/2,
        put_code/1, put_code/2, read/1, read/2, read_term/2, read_term/3, repeat, retract/1,
        retractall/1, set_input/1, set_output/1, set_prolog_flag/2, setof/3, sort/2,
        stream_property/2, sub_atom/5, subsumes_term/2, term_variables/2, throw/1, true,
        unify_with_occurs_check/2, var/1, with_mutex/2, write/1, write/2, write_canonical/1,
        write_canonical/2, write_term/2, write_term/3, writeq/1, writeq/2, at_end_of_stream,
        at_end_of_stream/1, char_conversion/2, current_char_conversion/2, set_stream_position/2,
        thread_create/3, thread_self/1, thread_property/2, thread_send_message/2,
        thread_get_message/1, thread_get_message/2, message_queue_create/2,
        message_queue_destroy/1, mutex_lock/1, mutex_unlock/1
      ]).
names(expansion_hooks,
      [ term_expansion/2, term_expansion/4, term_expansion/6, goal_expansion/2, goal_expansion/3,
        goal_expansion/4, goal_expansion/5, prolog_load_file/2, prolog_exception_hook/4,
        prolog_exception_hook/5, exception/3, unknown_predicate_handler/3, dialect_expansion/2
      ]).
names(idle_declarations,
      [ (public), mode, (volatile), (discontiguous), license, style_check, predicate_options,
        require, noprofile, non_terminal, pure
      ]).
names(integer_functions, [(+)/2, (-)/2, (*)/2, (-)/1, (+)/1, abs/1, min/2, max/2]).
names(exact_library,
      [ append/3, prefix/2, member/2, memberchk/2, select/3, selectchk/3, select/4, nextto/3,
        same_length/2, pairs_keys_values/3, pairs_keys/2, pairs_values/2, 'C'/3, maplist/2,
        maplist/3, maplist/4, maplist/5, maplist/6, maplist/7, foldl/4, foldl/5, foldl/6,
        partition/4, include/3, exclude/3, sum_list/2, sumlist/2, summed_onto/3
      ]).
