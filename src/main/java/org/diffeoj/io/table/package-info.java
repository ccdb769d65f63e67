/** Internal. Tables and points, as people save them. */
package org.diffeoj.io.table;
