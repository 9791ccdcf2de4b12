name: Starter Content
version: 0.1.0
