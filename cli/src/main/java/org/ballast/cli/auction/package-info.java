/**
 * The command that clears a single auction. It may use the feeds and the clearing.
 */
package org.ballast.cli.auction;
