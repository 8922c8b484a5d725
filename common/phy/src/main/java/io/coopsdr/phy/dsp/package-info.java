/** Sample buffers and the hot kernels, each on the Vector API with a plain twin. */
@NullMarked
package io.coopsdr.phy.dsp;

import org.jspecify.annotations.NullMarked;
