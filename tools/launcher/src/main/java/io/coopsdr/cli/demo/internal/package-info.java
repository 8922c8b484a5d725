/** What the launcher shares with the {@code demo} command. */
@NullMarked
package io.coopsdr.cli.demo.internal;

import org.jspecify.annotations.NullMarked;
