/** Public API. The options of a registration; start at {@link org.diffeoj.settings.Settings}. */
package org.diffeoj.settings;
