/** Public API. Images in, result out; start at {@link org.diffeoj.register.Registration}. */
package org.diffeoj.register;
