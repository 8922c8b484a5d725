/** The waveforms that a recording may hold, and why one of them gave no frame. */
@NullMarked
package io.coopsdr.diagnosis.internal;

import org.jspecify.annotations.NullMarked;
