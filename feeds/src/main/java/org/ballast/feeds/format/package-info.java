/**
 * Unpacks files, tells their formats apart and hands each to its reader, for an import or for a running system. It may use every reader, and no broker.
 */
package org.ballast.feeds.format;
