/** An example of each of Dusky's three services. The files in META-INF/services install them. */
@NullMarked
package org.example.plugin;

import org.jspecify.annotations.NullMarked;
