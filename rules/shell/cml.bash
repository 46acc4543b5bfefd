# shellcheck shell=bash
# Bash completion for the programs. Options come from --help and symbols from the rulebase, so
# neither list can go out of date.

# The rulebase on the command line: a word that is one, else rules.out.
_cml_rulebase() {
    local word
    for word in "${COMP_WORDS[@]:1}"; do
        if [[ -f $word && $(LC_ALL=C head -c 4 -- "$word" | tr -dc '[:upper:]') == CML ]]; then
            printf '%s\n' "$word"
            return
        fi
    done
    echo rules.out
}

_cml_symbols() {
    CML2OPTIONS='' "$1" -l -- "$(_cml_rulebase)" 2>/dev/null |
        awk '$2 != "menu" && $2 != "choice" && $2 != "text" && $1 ~ /^[A-Za-z0-9_]+$/ { print $1 }'
}

_cml_options() {
    "$1" --help | grep -E '^  -' | sed -E 's/^  //; s/  .*//' | grep -oE -- '(^| )--?[A-Za-z][A-Za-z-]*'
}

_cml() {
    local program=$1 word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD - 1]} words lead=''
    # Bash makes a word of the = in --all=no.
    if [[ $word == = ]]; then
        word=''
    elif [[ $option == = ]]; then
        option=${COMP_WORDS[COMP_CWORD - 2]}
    elif [[ $word == -D* && $program == *cmlconfigure ]]; then
        option=-D lead=-D word=${word#-D}
    fi
    case ${program##*/}:$option in
    cmlconfigure:-D | cmlconfigure:--set | cmlconfigure:--reset | cmlconfigure:--why | cmlconfigure:--avoid)
        words=$(_cml_symbols "$program")
        ;;
    cmlconfigure:--ignore)
        words='unknown-name malformed wrong-type doubtful set-twice comment lost undone no-plan unmet-dependency broken-rule'
        lead=${word%"${word##*,}"} word=${word##*,}
        ;;
    cmlconfigure:--quoting) words='sh make' ;;
    cmlconfigure:--write)
        words='cmake= values= menus='
        compopt -o nospace 2>/dev/null || : # a file follows
        ;;
    cmlconfigure:--all) words='no yes mod random' ;;
    cmlcompile:--language) words='cml2 kconfig cdl' ;;
    cmlcompile:--dialect | cmlconf:--dialect)
        words='linux linux-6.1 linux-5.13 linux-5.4 linux-4.19 linux-4.9 barebox buildroot busybox coreboot openwrt seabios u-boot uclibc kconfiglib klipper zephyr esp-idf'
        ;;
    cmlcheck:--only)
        words='void unmet undefined ignored dead forced default'
        lead=${word%"${word##*,}"} word=${word##*,}
        ;;
    *) [[ $word == -* ]] && words=$(_cml_options "$program") ;;
    esac
    mapfile -t COMPREPLY < <(compgen -P "$lead" -W "${words-}" -- "$word")
}

complete -o default -F _cml cmlcompile cmlconf cmlconfigure cmlcheck cf2compile
