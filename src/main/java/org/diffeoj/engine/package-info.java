/** Internal. The stages of a registration, and the numbers that tune them. */
package org.diffeoj.engine;
