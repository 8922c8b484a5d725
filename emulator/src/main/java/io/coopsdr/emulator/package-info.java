/** The channel emulator: a server with one sample clock and a channel for every pair of nodes. */
@NullMarked
package io.coopsdr.emulator;

import org.jspecify.annotations.NullMarked;
