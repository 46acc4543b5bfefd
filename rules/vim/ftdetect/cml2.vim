autocmd BufNewFile,BufRead *.cml setlocal filetype=cml2
