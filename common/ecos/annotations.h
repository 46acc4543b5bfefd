/* What the CDL compiler tells the writers of eCos files, as annotations in the rulebase. */
#ifndef COMMON_ECOS_ANNOTATIONS_H
#define COMMON_ECOS_ANNOTATIONS_H

/* The numbers are stored in rulebases: add new kinds at the end. */
typedef enum {
    /*
     * These come first, one for each symbol. The label is its kind and the text its flavor. The
     * node is its own value, active or not. It is active when it is saved.
     */
    ECOS_NODE,
    ECOS_FIELD,   /* of the savefile's cdl_configuration: the label is the command */
    ECOS_PACKAGE, /* the label is "-hardware", "-template" or empty; the text is the version */
    ECOS_HEADER,  /* the label names the file that the next two kinds write to */
    ECOS_DEFINE,  /* while the symbol is on, the label is a macro for it, and the text its format */
    ECOS_LINES,   /* while the symbol, if any, is on, the text is written as it is */
    ECOS_ALIAS,   /* another text that the ECOS_FIELD with the same label may have */
} EcosAnnotation;

#endif
