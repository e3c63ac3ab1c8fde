# A plug-in links with nothing: the program that loads it has the base classes and the runtime.

SOD = sod
CFLAGS = -O2 -Wall -Wextra

smooth.so: smooth.sod ../src/filter.rs
	mkdir -p generated
	$(SOD) --runtime=generated -d generated -th ../src/filter.rs
	$(SOD) -d generated -tc -th smooth.sod
	$(CC) $(CFLAGS) -shared -fPIC -Igenerated -o $@ generated/smooth.c

clean:
	rm -rf generated smooth.so

.PHONY: clean
