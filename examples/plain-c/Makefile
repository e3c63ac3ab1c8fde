# Needs only the `sod` command and a C compiler. Try `make run`.

SOD = sod
CFLAGS = -std=c99 -O2 -Wall -Wextra -pedantic

bank: main.c account.sod
	mkdir -p generated
	$(SOD) --runtime=generated -d generated -tc -th account.sod
	$(CC) $(CFLAGS) -Igenerated -o $@ main.c generated/account.c generated/sod.c

run: bank
	@./bank

clean:
	rm -rf generated bank

.PHONY: run clean
