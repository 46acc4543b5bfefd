#!/bin/sh
# A custom function for cf2compile: a whole number in hexadecimal, as a defconfig writes it.
#
#     LOAD_ADDRESS => hex(16 * 1024 * 1024)
set -eu

case ${1-} in
describe)
    echo '{"arguments": ["number"]}'
    ;;
call)
    number=$(tr -d '[]')
    case $number in *[!0-9]*)
        echo "hex needs a whole number that is not negative" >&2
        exit 1
        ;;
    esac
    printf '"0x%x"\n' "$number"
    ;;
*)
    echo "usage: $0 describe|call" >&2
    exit 2
    ;;
esac
