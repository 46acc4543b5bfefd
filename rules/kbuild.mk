# Adds targets that begin with "cml" to a Linux tree, without changing the tree:
#
#     MAKEFILES=/path/to/kbuild.mk make [O=DIR] [ARCH=NAME] [CMLFLAGS=OPTIONS] TARGET
#
# The kernel hands every goal that ends in "config" to a make whose obj is scripts/kconfig, and
# these rules exist only there. cml-kconfig(5) lists the targets.

ifeq ($(obj),scripts/kconfig)

# Whoever names the other programs by their paths has cmlconf beside them.
cml-named := $(firstword $(wildcard $(addsuffix cmlconf,$(filter-out ./,$(dir $(CMLCONFIGURE) $(CMLCOMPILE))))))
CMLCONF ?= $(or $(cml-named),cmlconf)
CMLCHECK ?= cmlcheck
export CMLCOMPILE CMLCONFIGURE CML_JOBS

cml-rulebase := $(obj)/rules.out
cml-defconfigs := $(srctree)/arch/$(SRCARCH)/configs
clean-files += rules.out

# $(call cml-run,MODE,OPTIONS). The shell reads CMLFLAGS here, so cmlconf must not do so again.
cml-run = $(Q)CMLFLAGS= $(CMLCONF) -s --rulebase $(cml-rulebase) $(1) \
	$(or $(KBUILD_KCONFIG),Kconfig) -- $(2)

cml-targets := $(addprefix cml,menuconfig xconfig olddefconfig alldefconfig allnoconfig \
	allyesconfig allmodconfig randconfig)

.PHONY: $(cml-targets) cmlconfig cmloldconfig cmldefconfig cmlsavedefconfig cml-compile cmlcheckconfig

$(cml-targets): cml%:
	$(call cml-run,--$*,$(CMLFLAGS))

cmlconfig:
	$(call cml-run,--ttyconfig,$(CMLFLAGS))

cmloldconfig:
	$(call cml-run,--ttyconfig,--new $(CMLFLAGS))

cmlsavedefconfig:
	$(call cml-run,--savedefconfig=defconfig,$(CMLFLAGS))

# Some architectures, such as MIPS, name a target of their own makefile here, and not a file.
# That target ends by configuring, so it is run with cmlconf in the place of conf.
cml-conf-mk := $(dir $(lastword $(MAKEFILE_LIST)))conf.mk
cmldefconfig:
	$(if $(wildcard $(cml-defconfigs)/$(KBUILD_DEFCONFIG)), \
		$(call cml-run,--defconfig=$(cml-defconfigs)/$(KBUILD_DEFCONFIG),$(CMLFLAGS)), \
		$(Q)MAKEFILES=$(cml-conf-mk) $(MAKE) -f $(srctree)/Makefile CMLFLAGS= $(KBUILD_DEFCONFIG) && \
		$(MAKE) -f $(srctree)/Makefile cmlolddefconfig)

cml_%defconfig:
	$(call cml-run,--defconfig=$(cml-defconfigs)/$*defconfig,$(CMLFLAGS))

cml-compile:
	$(call cml-run,--compile)

cmlcheckconfig: cml-compile
	$(Q)$(CMLCHECK) $(CMLFLAGS) $(cml-rulebase)

endif
