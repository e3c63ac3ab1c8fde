/* Uses the classes of a crate that has no build script.  With an argument, leaves out a keyword
 * that Rust cannot do without. */

#include <stdio.h>

#include "sensor.h"

int main(int argc, char **argv)
{
  Sensor *heap = SOD_MAKE(Sensor, KWARGS(K(offset, 3)));
  SOD_DECL(Sensor, stack, NO_KWARGS);

  if (argc > 1 && argv[1]) sod_make(Archive__class, NO_KWARGS);
  Sensor_read(heap, 1);
  printf("%d", Sensor_read(heap, 10));
  printf(" %d %d\n", Sensor_read(stack, 10), stack->sensor.offset);
  fflush(stdout);
  return sod_destroy(heap) || sod_teardown(stack);
}
