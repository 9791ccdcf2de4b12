name: Starter Content
version: 0.1.0

# The scanner fixes rules in this order. Packages come first, as other fixes need them.
order:
  top_groups: [^software, ^system, ^services]
