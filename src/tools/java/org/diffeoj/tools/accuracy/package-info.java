/** Measures the default recipe on generated pairs with known warps. */
package org.diffeoj.tools.accuracy;
