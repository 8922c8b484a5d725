/** Reading and writing recordings: SigMF, raw, WAV, NumPy and text samples, and pcap frames. */
@NullMarked
package io.coopsdr.radio.recording;

import org.jspecify.annotations.NullMarked;
