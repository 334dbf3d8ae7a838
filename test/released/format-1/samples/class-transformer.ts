import 'reflect-metadata';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { DATE, make, type Samples } from '../sample.js';

class Photo {
  @Expose({ name: 'file_url' }) url = '';
}

class Portrait extends Photo {
  person = '';
}

class Landscape extends Photo {
  place = '';
}

const subTypes = [
  { name: 'portrait', value: Portrait },
  { name: 'landscape', value: Landscape },
];

class Album {
  @Expose({ name: 'album_name' }) name = '';
  @Type(() => Photo) cover?: Photo;
  @Type(() => Photo) photos: Photo[] = [];
  @Type(() => Photo) byName = new Map<string, Photo>();
  @Type(() => Date) taken?: Date;
  @Type(() => Number) count?: number;
  @Type(() => Boolean) isPublic?: boolean;
  @Type(() => String) note?: string;
  @Type(() => Photo, { discriminator: { property: 'type', subTypes } }) mixed: Photo[] = [];

  @Transform(({ value }) => value.split(','), { toClassOnly: true })
  @Transform(({ value }) => value.join(','), { toPlainOnly: true })
  tags: string[] = [];

  @Expose({ groups: ['owner'] }) inGroup?: string;
  @Expose({ groups: ['staff'] }) outOfGroup?: string;
  @Expose({ since: 2 }) inVersion?: string;
  @Expose({ until: 2 }) outOfVersion?: string;
  @Exclude() cache?: string;

  @Expose() get label(): string {
    return this.name.toUpperCase();
  }
}

export const classTransformer: Samples = {
  classTransformer: () => {
    const readsAs = make(Album, {
      name: 'Trip',
      cover: make(Photo, { url: 'a.jpg' }),
      photos: [make(Photo, { url: 'b.jpg' })],
      byName: new Map([['first', make(Photo, { url: 'c.jpg' })]]),
      taken: DATE,
      count: 5,
      isPublic: false,
      note: 'n',
      mixed: [
        make(Portrait, { url: 'd.jpg', person: 'Ada' }),
        make(Landscape, { url: 'e.jpg', place: 'Oslo' }),
      ],
      tags: ['sea', 'sun'],
      inGroup: 'g',
      inVersion: 'v',
    });
    const value = make(Album, { ...readsAs, outOfGroup: 'hidden', outOfVersion: 'hidden', cache: 'hidden' });
    return { model: Album, options: { groups: ['owner'], version: 2 }, value, readsAs };
  },
};
