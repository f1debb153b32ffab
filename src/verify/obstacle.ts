/** Why a query cannot be compared. It ends that comparison with "could not tell", and no other. */
export class Obstacle extends Error {}
