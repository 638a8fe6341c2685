import {
  AmbientLight,
  BoxGeometry,
  DirectionalLight,
  Fog,
  Mesh,
  MeshPhongMaterial,
  MeshStandardMaterial,
  PerspectiveCamera,
  Scene,
  SphereGeometry,
  WebGLRenderer,
} from 'three';

const renderer = new WebGLRenderer({ preserveDrawingBuffer: true });
renderer.setSize(400, 400);
renderer.shadowMap.enabled = true;
const camera = new PerspectiveCamera(60, 1, 0.1, 100);
camera.position.set(0, 2, 5);
camera.lookAt(0, 0, 0);

const cube = new Mesh(new BoxGeometry(3, 0.4, 3), new MeshStandardMaterial({ color: 0x44aa88, roughness: 0.4 }));
const ball = new Mesh(new SphereGeometry(0.6), new MeshPhongMaterial({ color: 0xaa4488, shininess: 80 }));
const sun = new DirectionalLight(0xffffff, 3);
ball.position.y = 1;
sun.position.set(2, 5, 2);
sun.castShadow = ball.castShadow = cube.receiveShadow = true;
const scene = new Scene().add(cube, ball, sun, new AmbientLight(0x404040));
scene.fog = new Fog(0x000000, 4, 9);

const turn = Object.assign(document.createElement('button'), { id: 'ready', textContent: 'turn' });
turn.onclick = () => {
  cube.rotation.y += 0.6;
  ball.material.color.setHSL(0.1, 1, 0.5);
  renderer.render(scene, camera);
  turn.textContent = `${renderer.info.render.triangles} triangles`;
};
renderer.render(scene, camera);
document.body.append(renderer.domElement, turn);
