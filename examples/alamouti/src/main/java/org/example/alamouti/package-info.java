/** Alamouti's code over OFDM: a whole scheme, written on coopsdr's public API. */
@NullMarked
package org.example.alamouti;

import org.jspecify.annotations.NullMarked;
