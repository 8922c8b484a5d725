/** The seal that {@code link.key} puts on a two-way link's frames. Not part of the API. */
@NullMarked
package io.coopsdr.node.internal.auth;

import org.jspecify.annotations.NullMarked;
