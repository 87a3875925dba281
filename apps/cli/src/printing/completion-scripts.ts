// Each script asks "stripline completion --suggest -- <words>", and offers files if that gives nothing.

export const COMPLETION_SCRIPTS: Readonly<Record<string, string>> = {
  bash: `_stripline() {
  local IFS=$'\\n'
  COMPREPLY=($(stripline completion --suggest -- "\${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null))
}
complete -o default -F _stripline stripline`,

  zsh: `_stripline() {
  local -a found
  found=(\${(f)"$(stripline completion --suggest -- "\${(@)words[2,CURRENT]}" 2>/dev/null)"})
  if (( $#found )); then compadd -a found; else _files; fi
}
compdef _stripline stripline`,

  fish: `function __stripline_suggest
  set -l word (commandline -ct)
  stripline completion --suggest -- (commandline -opc)[2..] "$word" 2>/dev/null
  or __fish_complete_path "$word"
end
complete -c stripline -f -a '(__stripline_suggest)'`,
};
