# Makes the ordinary targets of a Linux, U-Boot or Buildroot tree use cmlconf, without changing it:
#
#     export MAKEFILES=/path/to/conf.mk
#
# These projects build their configurators in a make of its own, which the value of obj gives away.
# There, short scripts are written in their place. See cmlconf(1).

# Other trees have a scripts/kconfig too, and are left alone: BusyBox 1, Linux before 6.1, barebox
# with its year for a version, and the packages that Buildroot builds.
cml-is-other := $(BR2_CONFIG)$(if $(UBOOTVERSION),,$(filter 1.% 2.% 3.% 4.% 5.% 6.0 20%,$(VERSION).$(PATCHLEVEL)))

ifneq ($(filter %/buildroot-config $(if $(cml-is-other),,scripts/kconfig),$(obj)),)

CMLCONF ?= cmlconf

cml-mode-mconf := --menuconfig
cml-mode-nconf := --menuconfig
cml-mode-gconf := --xconfig
cml-mode-qconf := --xconfig
cml-programs := conf mconf nconf gconf qconf

override hostprogs :=
override hostprogs-y :=

cml-quote = '$(subst ','\'',$(1))'
cml-exec = exec $(strip $(CMLCONF) $(cml-mode-$(@F))) "$$@"

# $(call cml-script,QUOTED LINES)
cml-script = @mkdir -p $(obj) && new=$(obj)/.$(@F).$$$$.tmp && \
	printf '%s\n' $(cml-interpreter) $(1) >$$new && chmod +x $$new && mv -f $$new $(obj)/$(@F)
cml-interpreter := '\#!/bin/sh'

ifeq ($(obj),scripts/kconfig)

clean-files += $(cml-programs)

# Without its .cmd file, Kbuild links its own program again as soon as this file is not in use.
.PHONY: cml-always
$(addprefix $(obj)/,$(cml-programs)): cml-always
	@rm -f $(obj)/.$(@F).cmd
	$(call cml-script,$(call cml-quote,$(cml-exec)))

# Nothing is linked, so ncurses, GTK and Qt need not be looked for.
$(foreach program,$(cml-programs),$(obj)/$(program)-libs): ;

else

# Buildroot never builds a configurator twice, so the script itself has to make way for the real one.
cml-if-in-use = case $$MAKEFILES in *conf.mk*) $(cml-exec) ;; esac
cml-go-back = rm -f "$$0" && MAKEFLAGS= make -C $(CURDIR) -f Makefile.br obj=$(obj) \
	CC="$(CC)" HOSTCC="$(HOSTCC)" $@ >&2 </dev/null && exec "$$0" "$$@"

.PHONY: $(cml-programs)
$(cml-programs):
	$(call cml-script,$(call cml-quote,$(cml-if-in-use)) $(call cml-quote,$(cml-go-back)))

endif
endif
