% What is known about built-ins, for every pass, every analysis and the fair
% interpreter. The control constructs, unification, call/N, phrase/2,3 and the
% delays are kinds of goal in the program model, and are not listed.
%
%     builtins(Treatment, Heads).
%     builtins(Dialects, Treatment, Heads).   takes the place of the above there
%
% An argument of a head says what holds once the call has succeeded: g ground,
% l a complete list, n bound, _ nothing; 0 marks a goal. `Head-[I>J, ...]` adds
% that argument J is ground if argument I is.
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
           repeat,
           term_variables(_, l)-[1>2, 2>1], term_variables(_, _, _), strip_module(_, g, _)-[1>3],
           sort(l, l)-[1>2, 2>1], msort(l, l)-[1>2, 2>1], keysort(l, l)-[1>2, 2>1],
           sort(g, g, l, l)-[3>4], list_to_set(l, l)-[1>2, 2>1],
           list_to_ord_set(l, l)-[1>2, 2>1], remove_dups(l, l)-[1>2, 2>1],
           max_member(_, l)-[2>1], min_member(_, l)-[2>1], ord_memberchk(_, _),
           ord_subset(_, _), ord_union(_, _, _), ord_subtract(_, _, _)-[1>3],
           ord_intersection(_, _, _)-[1>3], ord_add_element(_, _, _),
           ord_del_element(_, _, _)-[1>3], flatten(_, l)-[1>2, 2>1],
           group_pairs_by_key(l, l)-[1>2, 2>1], transpose_pairs(l, l)-[1>2, 2>1],
           empty_avl(g), avl_fetch(_, n), avl_fetch(_, n, _)-[2>3], avl_store(_, n, _, n)-[4>3],
           empty_assoc(g), get_assoc(_, n, _)-[2>3], put_assoc(_, n, _, n)-[4>3],
           list_to_assoc(l, n)-[1>2, 2>1], assoc_to_list(n, l)-[1>2, 2>1],
           assoc_to_keys(n, l)-[1>2], assoc_to_values(n, l)-[1>2],
           get_dict(g, _, _)-[2>3], put_dict(_, _, _), put_dict(_, _, _, _), dict_pairs(_, _, _),
           option(_, _), option(_, _, _), numbervars(g, g, g), numbervars(_)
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
           erase(g), recorda(_, _), recorda(_, _, g), recordz(_, _), recordz(_, _, g),
           recorded(_, _), recorded(_, _, g), flag(_, g, _), nb_setval(g, _), nb_getval(g, _),
           b_setval(g, _), b_getval(g, _), nb_current(g, _), nb_delete(g), bb_put(g, _),
           bb_get(g, _), bb_delete(g, _), bb_update(g, _, _), g_assign(g, _), g_read(g, _),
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
           thread_get_message(_, _), shift(_), consult(_),
           ensure_loaded(_), use_module(_), use_module(_, _), load_files(_, _),
           '#='(_, _), '#\\='(_, _), '#<'(_, _), '#>'(_, _), '#=<'(_, _), '#>='(_, _),
           '#<==>'(_, _), '#==>'(_, _), '#<=>'(_, _), '#=>'(_, _), '#\\/'(_, _), '#/\\'(_, _),
           '#\\'(_), in(_, _), ins(l, _), domain(l, _, _), all_different(l), all_distinct(l),
           sum(l, _, _), element(_, l, _), label(g), labeling(_, g), indomain(g), {_}, sat(_),
           taut(_, g)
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

%   trait(Trait, Predicates)
%
%   evaluates          the arguments that must be ground are arithmetic.
%   takes_any_text     it gives one form of text, but accepts the others too.
%   in_ciao            Ciao has it, and gives it no fewer answers.
%   stores_copy        it keeps a copy of its second argument.
%   copies_answers     its result holds a copy of each answer of its goal.
%   remembers_answers  it keeps a copy of each answer, to compare the next with.
%   makes_dynamic      it makes a predicate dynamic.
%   sets_flag          its first argument names a Prolog flag that it sets.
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
trait(stores_copy, [nb_setval/2, recorda/2, recorda/3, recordz/2, recordz/3, bb_put/2]).
trait(copies_answers,
      [ findall/3, findall/4, findnsols/4, bagof/3, setof/3, solutions/3, aggregate_all/3,
        aggregate_all/4, aggregate/3, aggregate/4, order_by/2, first_solution/3
      ]).
trait(remembers_answers, [distinct/1, distinct/2]).
trait(makes_dynamic, [(dynamic)/1]).
trait(sets_flag, [set_prolog_flag/2]).

%   opposites(Pairs): unless they raise an error, one succeeds iff the other fails.
opposites([(<)/2 - (>=)/2, (>)/2 - (=<)/2, (=:=)/2 - (=\=)/2]).

%   determinacy(Answers, Predicates): det has one answer and semidet at most one,
%   in every mode that raises no error. Of the others, nothing is claimed.
determinacy(det, [nl/0, nl/1, write/1, write/2, writeln/1, writeln/2, writeq/1, writeq/2]).
determinacy(semidet,
            [ (is)/2, (<)/2, (>)/2, (=<)/2, (>=)/2, (=:=)/2, (=\=)/2, succ/2, plus/3, atom/1,
              atomic/1, number/1, integer/1, float/1, compound/1, callable/1, is_list/1,
              functor/3, (=..)/2, var/1, nonvar/1, ground/1, (==)/2, (\==)/2, (\=)/2, (@<)/2,
              (@>)/2, (@=<)/2, (@>=)/2, compare/3
            ]).

%   names(Set, Names), of things that are no predicates.
%
%   varying_functions  arithmetic that gives another value each time.
%   ciao_functions     the arithmetic that Ciao has.
%   meaningful_flags   flags that change what terms or built-ins mean.
names(varying_functions, [random/0, random/1, random_float/0, cputime/0, realtime/0]).
names(ciao_functions,
      [ (-)/1, (+)/1, (\)/1, abs/1, sign/1, float/1, integer/1, truncate/1, floor/1, round/1,
        ceiling/1, exp/1, log/1, sqrt/1, sin/1, cos/1, atan/1, (+)/2, (-)/2, (*)/2, (/)/2, (//)/2,
        (rem)/2, (mod)/2, (**)/2, (<<)/2, (>>)/2, (/\)/2, (\/)/2
      ]).
names(meaningful_flags,
      [ iso, occurs_check, prefer_rationals, rational_syntax, float_overflow, float_zero_div,
        float_undefined, float_underflow, float_rounding, max_rational_size_action, var_prefix,
        allow_dot_in_atom
      ]).
