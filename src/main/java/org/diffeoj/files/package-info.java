/** Internal. Files that appear whole or not at all, and messages for those that fail. */
package org.diffeoj.files;
