/**
 * Whose units, bids and activations are whose, and so what a provider may see. It may use the packages follow,
 * summary and web, the domain model and the topic catalogue.
 */
package org.ballast.dashboard.owner;
