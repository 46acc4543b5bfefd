# Makes the ordinary targets of a Linux tree use cmlconf, without changing the tree:
#
#     export MAKEFILES=/path/to/conf.mk
#
# The kernel runs its configurators as scripts/kconfig/conf and so on. Here they are not compiled,
# but written as scripts of two lines. See cmlconf(1).

ifeq ($(obj),scripts/kconfig)

CMLCONF ?= cmlconf

cml-mode-mconf := --menuconfig
cml-mode-nconf := --menuconfig
cml-mode-gconf := --xconfig
cml-mode-qconf := --xconfig
cml-programs := conf mconf nconf gconf qconf

override hostprogs :=
clean-files += $(cml-programs)

# Without its .cmd file, the kernel links its own program again as soon as this file is not in use.
.PHONY: cml-always
$(addprefix $(obj)/,$(cml-programs)): $(obj)/%: cml-always
	$(Q)mkdir -p $(@D) && rm -f $(@D)/.$*.cmd && \
	printf '%s\n' '#!/bin/sh' 'exec $(subst ','\'',$(CMLCONF)) $(cml-mode-$*) "$$@"' >$@.$$$$.tmp && \
	chmod +x $@.$$$$.tmp && mv -f $@.$$$$.tmp $@

# Nothing is linked, so ncurses, GTK and Qt need not be looked for.
$(foreach program,$(cml-programs),$(obj)/$(program)-libs): ;

endif
