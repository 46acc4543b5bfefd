" Vim syntax for CML2 rule files; see cml2(5).
if exists("b:current_syntax")
  finish
endif

syntax keyword cml2Declaration banner choicegroup choices condition debug default derive
syntax keyword cml2Declaration explanations give helpfile menu menus options prefix private prohibit
syntax keyword cml2Declaration property require start symbols unless warndepend when
syntax keyword cml2Keyword alias dependent enum explanation from like on range save suppress
syntax keyword cml2Include source
syntax keyword cml2Operator and implies not or
syntax keyword cml2Trit y m n
syntax keyword cml2Todo contained TODO FIXME XXX

syntax match cml2Symbol "\<\u\w*\>"
syntax match cml2Number "\<\(\d\+\|0[xX]\x\+\)\>"
syntax match cml2Suffix "\w\@1<=[?%@$]\w\@!"
syntax match cml2Comment "#.*" contains=cml2Todo,@Spell
syntax region cml2String start=+"+ end=+"+ contains=@Spell
syntax region cml2String start=+'+ end=+'+ contains=@Spell
syntax region cml2Help matchgroup=cml2Keyword start="\<text\s*$" end="^\.\s*$" contains=@Spell
syntax region cml2Icon matchgroup=cml2Declaration start="\<icon\>" end="^\s*\(#.*\)\=$"
syntax sync fromstart

highlight default link cml2Declaration Statement
highlight default link cml2Keyword Keyword
highlight default link cml2Include Include
highlight default link cml2Operator Operator
highlight default link cml2Trit Boolean
highlight default link cml2Todo Todo
highlight default link cml2Symbol Identifier
highlight default link cml2Number Number
highlight default link cml2Suffix Type
highlight default link cml2Comment Comment
highlight default link cml2String String
highlight default link cml2Help String
highlight default link cml2Icon Special

let b:current_syntax = "cml2"
