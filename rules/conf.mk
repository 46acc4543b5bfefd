# Makes the ordinary targets of an unchanged tree use cmlconf:
#
#     export MAKEFILES=/path/to/conf.mk
#
# It knows Linux, barebox, Buildroot, BusyBox, coreboot, OpenWrt and U-Boot. In the make that would
# build their configurators, short scripts are written in their place. See cmlconf(1).

# Kbuild gives itself away by the value of obj. Left alone are Linux before 6.1, barebox before
# 2022, coreboot before 4.15, and whatever Buildroot, OpenWrt or coreboot builds.
cml-is-old := $(if $(UBOOTVERSION),,$(filter 2.% 3.% 4.% 5.% 6.0 200% 201% 2020.% 2021.%,$(VERSION).$(PATCHLEVEL)))
cml-kbuild := $(if $(cml-is-old)$(BR2_CONFIG)$(OPENWRT_BUILD)$(CML_IN_COREBOOT),,$(obj))

# cml-folder is where the configurators belong, if this make is one that builds them.
ifeq ($(cml-kbuild),scripts/kconfig)
cml-folder := $(obj)
else ifneq ($(filter %/buildroot-config,$(obj)),)
cml-folder := $(obj)
cml-is-buildroot := yes
else ifneq ($(and $(filter %/scripts/config,$(CURDIR)),$(wildcard ../../include/toplevel.mk)),)
cml-folder := .
# OpenWrt has no auto.conf, but the rulebase is kept beside that.
cml-environment := KCONFIG_AUTOCONFIG=tmp/auto.conf
else ifneq ($(and $(wildcard util/kconfig/toada.c),$(wildcard src/Kconfig)),)
ifeq ($(wildcard util/kconfig/zconf.y),)
cml-folder := $(or $(objutil),$(patsubst $(CURDIR)/%,%,$(abspath $(or $(obj),build)))/util)/kconfig
endif
export CML_IN_COREBOOT := yes
else ifeq ($(cml-kbuild),scripts/kconfig/lxdialog)
# BusyBox's menuconfig builds a helper first, which is no longer needed.
override always :=
endif

ifdef cml-folder

CMLCONF ?= cmlconf

cml-mode-mconf := --menuconfig
cml-mode-nconf := --menuconfig
cml-mode-gconf := --xconfig
cml-mode-qconf := --xconfig
cml-programs := conf mconf nconf gconf qconf

# Nothing is linked, so ncurses, GTK and Qt need not be looked for.
override hostprogs :=
override hostprogs-y :=
override gconf-target :=
override qconf-target :=
$(foreach program,$(cml-programs),$(cml-folder)/$(program)-libs): ;

cml-quote = '$(subst ','\'',$(1))'
cml-exec = $(strip $(cml-environment) exec $(CMLCONF) $(cml-mode-$(@F))) "$$@"

# $(call cml-script,QUOTED LINES). A script is older than any source, so nothing is rebuilt for its
# sake, and the project links its own program again as soon as this file is not in use.
cml-script = @mkdir -p $(cml-folder) && new=$(cml-folder)/.$(@F).$$$$.tmp && \
	printf '%s\n' $(cml-interpreter) $(1) >$$new && chmod +x $$new && touch -t 198001020000 $$new && \
	mv -f $$new $(cml-folder)/$(@F)
cml-interpreter := '\#!/bin/sh'

ifndef cml-is-buildroot

clean-files += $(cml-programs)

.PHONY: cml-always
$(addprefix $(cml-folder)/,$(cml-programs)): cml-always
	$(call cml-script,$(call cml-quote,$(cml-exec)))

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
