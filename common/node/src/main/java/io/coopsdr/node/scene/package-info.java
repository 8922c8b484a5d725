/** The settings of the emulated radios and of the channels between them. */
@NullMarked
package io.coopsdr.node.scene;

import org.jspecify.annotations.NullMarked;
