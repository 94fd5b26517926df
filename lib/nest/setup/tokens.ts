/** @internal The options, checked. */
export const OPTIONS = Symbol('ThymeLikeOptions');
/** @internal The `DevelopmentMode`, or null. Its class cannot be the token, as it is loaded only when it is on. */
export const DEVELOPMENT = Symbol('ThymeLikeDevelopment');
/** @internal The controller class that this registration of the module fills with its `viewControllers`. */
export const VIEW_CONTROLLER = Symbol('ThymeLikeViewController');
