/** Opens the radio that the configuration gives each node. */
@NullMarked
package io.coopsdr.node.radio;

import org.jspecify.annotations.NullMarked;
