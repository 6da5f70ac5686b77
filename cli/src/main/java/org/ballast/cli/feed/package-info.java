/**
 * The commands that import outside formats and publish them. They may use the feeds and the pipeline.
 */
package org.ballast.cli.feed;
