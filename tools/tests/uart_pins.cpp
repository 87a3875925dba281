// Drives the overlay's UART pins under Verilator, from standard input and to standard output.
// The argument is the host's bit time, in the overlay's clocks.

#include <poll.h>
#include <unistd.h>

#include <cstdlib>
#include <deque>

#include "Vuart_overlay.h"

// The level of a byte's bit, where bit 0 is the start and bit 9 the stop.
static bool level(unsigned char byte, int bit) { return (0x200 | byte << 1) >> bit & 1; }

int main(int, char **arguments) {
  const double bitTime = atof(arguments[1]);
  // Every register starts at random, so that only the reset can be relied on.
  Verilated::randReset(2);
  Vuart_overlay overlay;
  overlay.clock_locked = 1;

  std::deque<unsigned char> waiting;
  double sending = 0;
  double receiving = -1;
  unsigned heard = 0;
  int bitsHeard = 0;

  for (long clock = 0;; clock++) {
    pollfd input = {0, POLLIN, 0};
    if (clock % 1024 == 0 && poll(&input, 1, 0) > 0) {
      unsigned char bytes[4096];
      const long count = read(0, bytes, sizeof bytes);
      if (count <= 0) return 0;
      waiting.insert(waiting.end(), bytes, bytes + count);
    }

    overlay.rx = waiting.empty() || level(waiting.front(), sending / bitTime);
    if (!waiting.empty() && ++sending >= 10 * bitTime) {
      sending -= 10 * bitTime;
      waiting.pop_front();
    }

    for (int edge : {0, 1}) {
      overlay.clk = edge;
      overlay.eval();
    }

    if (receiving < 0 && !overlay.tx) receiving = bitsHeard = heard = 0;
    if (receiving >= 0 && ++receiving >= (bitsHeard + 0.5) * bitTime) {
      heard |= overlay.tx << bitsHeard++;
      if (bitsHeard < 10) continue;
      const unsigned char byte = heard >> 1;
      if (write(1, &byte, 1) != 1) return 1;
      receiving = -1;
    }
  }
}
