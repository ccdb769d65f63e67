/** Internal. The shell on a Spark cluster. */
package org.diffeoj.spark;
