# A project that make configures with CML2 rules. `make config` asks the questions.
RULES = ../starter.cml

server: server.c crypto.c crypto.h config.h
	$(CC) $(CFLAGS) -o $@ server.c crypto.c

# Neither program touches a file that would not change, so the steps after them run only if need be.
rules.out: FORCE
	@cmlcompile --if-stale -o $@ $(RULES)

config.h: rules.out FORCE
	@cmlconfigure -b -i .config -s .config -h $@ rules.out

config: rules.out
	cmlconfigure -i .config -s .config rules.out

clean:
	rm -f server config.h rules.out

.PHONY: config clean
FORCE:
