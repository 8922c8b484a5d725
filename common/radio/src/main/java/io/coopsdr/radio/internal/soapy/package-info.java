/** Any radio that has a SoapySDR driver, through the library's C interface. */
@NullMarked
package io.coopsdr.radio.internal.soapy;

import org.jspecify.annotations.NullMarked;
