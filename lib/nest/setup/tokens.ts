/** @internal The options, checked. */
export const OPTIONS = Symbol('ThymeLikeOptions');
/** @internal The controller class that this registration of the module fills with its `viewControllers`. */
export const VIEW_CONTROLLER = Symbol('ThymeLikeViewController');
