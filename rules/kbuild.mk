# Configures a Linux tree with cmlconfigure, without changing the tree:
#
#     MAKEFILES=/path/to/kbuild.mk make [O=DIR] [ARCH=NAME] [CMLFLAGS=OPTIONS] TARGET
#
# The kernel hands every goal that ends in "config" to a make whose obj is scripts/kconfig, and
# these rules exist only there. cml-kconfig(5) lists the targets.

ifeq ($(obj),scripts/kconfig)

CMLCOMPILE ?= cmlcompile
CMLCONFIGURE ?= cmlconfigure
CMLCHECK ?= cmlcheck
CML_JOBS ?= $(shell getconf _NPROCESSORS_ONLN)

cml-rulebase := $(obj)/rules.out
cml-config := $(or $(KCONFIG_CONFIG),.config)
cml-defconfigs := $(srctree)/arch/$(SRCARCH)/configs

# Without a .config, start from the file that the kernel's own tools would.
cml-start = $(firstword $(wildcard $(cml-config) \
	$(foreach file,$(KCONFIG_DEFCONFIG_LIST),$(file) $(srctree)/$(file))))
cml-load = $(addprefix -i ,$(cml-start))

# $(call cml-run,OPTIONS)
cml-run = $(Q)$(CMLCONFIGURE) $(1) $(CMLFLAGS) -s $(cml-config) $(cml-rulebase)

cml-options-config = -t $(cml-load)
cml-options-oldconfig = -t --new $(cml-load)
cml-options-menuconfig = -c $(cml-load)
cml-options-xconfig = -x $(cml-load)
cml-options-olddefconfig = -b $(cml-load)
cml-options-savedefconfig = -b $(cml-load) --minimal defconfig
cml-options-defconfig = -b -i $(cml-defconfigs)/$(KBUILD_DEFCONFIG)
cml-options-alldefconfig = -b
cml-options-allnoconfig = -b --all=no
cml-options-allyesconfig = -b --all=yes
cml-options-allmodconfig = -b --all=mod
cml-options-randconfig = -b --all=random

cml-targets := $(patsubst cml-options-%,cml%,$(filter cml-options-%,$(.VARIABLES)))

.PHONY: cml-compile cmlcheckconfig $(cml-targets)

cml-compile:
	$(Q)mkdir -p $(obj)
	$(Q)$(CMLCOMPILE) --if-stale --language kconfig -j $(CML_JOBS) -o $(cml-rulebase) \
		$(or $(KBUILD_KCONFIG),Kconfig)

$(cml-targets): cml%: cml-compile
	$(call cml-run,$(cml-options-$*))

cml_%defconfig: cml-compile
	$(call cml-run,-b -i $(cml-defconfigs)/$*defconfig)

cmlcheckconfig: cml-compile
	$(Q)$(CMLCHECK) $(CMLFLAGS) $(cml-rulebase)

endif
