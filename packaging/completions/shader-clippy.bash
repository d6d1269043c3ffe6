# shellcheck shell=bash
# Commands, flags, choices and rules are asked of the program, so they suit its version.
_shader_clippy() {
  local program=${1/#\~/$HOME} word=$2 flag=$3 command=${COMP_WORDS[1]} words prefix=
  # Bash makes a word of the `=` in `--flag=value`.
  [[ $flag != = ]] || flag=${COMP_WORDS[COMP_CWORD - 2]}

  if ((COMP_CWORD == 1)); then
    words="--help --version $("$program" --help | sed -n 's/^  \([a-z][a-z]*\)  .*/\1/p')"
  elif [[ $flag =~ ^(explain|--select|--allow|--warn|--deny)$ ]]; then
    words=$("$program" rules | cut -d ' ' -f 1)
    [[ $flag == explain ]] || words+=" all correctness suspicious perf pedantic"
    [[ $word != *,* ]] || prefix=${word%,*},
  elif [[ $word == -* ]]; then
    words=$("$program" "$command" --help 2>/dev/null | grep -oE -- '--[a-z][a-z-]+')
  elif [[ $flag =~ ^--[a-z-]+$ ]]; then
    words=$("$program" "$command" --help 2>/dev/null | sed -n "s/.*$flag [^ ]*{\(.*\)}.*/\1/p" | tr , ' ')
  fi
  COMPREPLY=()
  for word in $(compgen -P "$prefix" -W "$words" -- "${word#"$prefix"}"); do
    COMPREPLY+=("$word")
  done
}
complete -o default -F _shader_clippy shader-clippy
