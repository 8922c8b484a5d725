/** Radios made of sample streams: recordings, GNU Radio over ZeroMQ, and rtl_tcp. */
@NullMarked
package io.coopsdr.radio.stream;

import org.jspecify.annotations.NullMarked;
