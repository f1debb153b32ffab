export const SAVEPOINT_NOTE =
  'note: a savepoint does not carry open windows from a group window over to a TVF aggregate, because the two keep\n' +
  '      different state. Start the new job from a position before its oldest open window.\n';
