cml_feature(PCRE2 "regular expressions in CF2" libpcre2-dev HEADERS pcre2.h LIBRARIES pcre2-8)
cml_feature(KEEPASS "KeePass imports in CF2" "libgcrypt20-dev, libexpat1-dev"
            HEADERS gcrypt.h expat.h LIBRARIES gcrypt expat)
cml_feature(GPGME "signed files in CF2" libgpgme-dev HEADERS gpgme.h LIBRARIES gpgme)

add_library(cf2 STATIC
            absent.c block.c clearsigned.c compilation.c complete.c evaluate.c functions.c import.c
            layout.c levels.c merge.c mutate.c network.c number.c operators.c output_spec.c
            parse_expression.c parse_statement.c scanner.c search.c spelling.c standard.c value.c
            write.c write_config.c write_json.c)

# Builds the sources of a feature if it is there. If it is not, absent.c stands in for them.
function(cf2_feature name)
    if(CML_HAVE_${name})
        target_sources(cf2 PRIVATE ${ARGN})
        target_compile_definitions(cf2 PRIVATE CML_HAVE_${name})
        target_link_libraries(cf2 PUBLIC feature::${name})
    endif()
endfunction()

cf2_feature(PCRE2 regex.c)
cf2_feature(JANSSON custom.c)
cf2_feature(KEEPASS keepass.c password.c kdbx/crypto.c kdbx/document.c kdbx/header.c
            kdbx/key_file.c kdbx/payload.c kdbx/references.c)
cf2_feature(GPGME gpg.c)

cml_program(cf2compile main.c)
target_link_libraries(cf2compile PRIVATE cf2)
