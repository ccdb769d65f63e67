/**
 * Internal. What commands are made of. Each option is an annotated field, from which {@link
 * org.diffeoj.options.Option} derives the dialog, the macro key, the flag, the help and the checks.
 */
package org.diffeoj.options;
