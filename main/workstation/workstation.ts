export class Workstation {
  author = 'Annotator';
}
