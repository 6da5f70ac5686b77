/**
 * Follows a drop folder or an HTTP source and sends what is new to a {@link org.ballast.feeds.live.Destination}. It may use the formats and the intake, and no broker.
 */
package org.ballast.feeds.live;
