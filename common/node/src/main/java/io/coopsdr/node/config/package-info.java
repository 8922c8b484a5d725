/** The one configuration file of all programs: its keys, its reader and its writer. */
@NullMarked
package io.coopsdr.node.config;

import org.jspecify.annotations.NullMarked;
