/** Internal. Transforms and selections in the forms of other programs. */
package org.diffeoj.io.exchange;
