# Keyword arguments need no classes: `sod` only supplies the runtime. Try `make run`.

SOD = sod
CFLAGS = -std=c89 -O2 -Wall -Wextra -pedantic

chart: chart.c
	$(SOD) --runtime=generated
	$(CC) $(CFLAGS) -Igenerated -o $@ chart.c generated/sod.c

run: chart
	@./chart

clean:
	rm -rf generated chart

.PHONY: run clean
