/** The command that lists and checks plugins. */
@NullMarked
package io.coopsdr.cli.plugins;

import org.jspecify.annotations.NullMarked;
