# Bash completion for sf-transform.
# shellcheck shell=bash

_sf_transform_flags() {
  echo --help --dialect= --library-path= --op= --encoding= --dif= --keep-going --notes --strict \
    --no-system-library
  case $1 in
    explore) echo --goal= --answers= --depth= --timeout= --replay --engine= --format= ;;
    check)
      echo --mode= --goal= --assume= --domain= --local --model --format= --node-budget= --all \
        --no-confirm --confirmed-only
      ;;
    infer) echo --mode= --goal= --format= ;;
    debug) echo --goal= --mode= --memory= --format= ;;
    undelay) echo --mode= --reorder --output= --diff --in-place ;;
    *)
      echo --version --output= --emit= --no-simplify --goal= --mode= --magic --horn --abstract= \
        --target= --specialise --print-after= --time-passes --print-runtime-dir
      ;;
  esac
}

# Fails if the flag takes no value.
_sf_transform_values() {
  case $2 in
    --dialect) echo auto iso swi sicstus ciao nu eclipse ;;
    --encoding) echo utf8 utf16le utf16be iso_latin_1 windows-1252 ;;
    --dif) echo delay constraint ;;
    --emit) echo f sf when terms ;;
    --abstract | --domain) echo ground shape types ;;
    --target) echo prolog tabled ciao asp ;;
    --engine) echo swipl gprolog ;;
    --format) if [[ $1 == check ]]; then echo text json sarif dot; else echo text json; fi ;;
    --print-after)
      echo resolve dicts closures specialise purify copies effects qualify asides lower rate outline \
        sf f simplify goals shorten magic abstract drop tests disjunctions horn
      ;;
    --goal | --mode | --assume | --op | --answers | --depth | --timeout | --node-budget) ;;
    *) return 1 ;;
  esac
}

_sf_transform() {
  local command=${COMP_WORDS[1]} word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}
  local values
  # Bash splits --flag=value into three words.
  if [[ $word == = ]]; then
    word=
  elif [[ $before == = ]]; then
    before=${COMP_WORDS[COMP_CWORD - 2]}
  fi

  if values=$(_sf_transform_values "$command" "$before"); then
    mapfile -t COMPREPLY < <(compgen -W "$values" -- "$word")
  elif [[ $word == -* ]]; then
    mapfile -t COMPREPLY < <(compgen -W "$(_sf_transform_flags "$command")" -- "$word")
    if [[ ${COMPREPLY[0]:-} == *= ]]; then compopt -o nospace 2>/dev/null; fi
  else
    compopt -o filenames 2>/dev/null
    mapfile -t COMPREPLY < <(
      if ((COMP_CWORD == 1)); then compgen -W 'check explore infer debug undelay' -- "$word"; fi
      if [[ $before == --library-path ]]; then compgen -d -- "$word"; else compgen -f -- "$word"; fi
    )
  fi
  return 0
}

complete -F _sf_transform sf-transform
